import type { RequestScope } from '@tenonjs/contracts'
import { SlotLease, type Lease, type Lessor } from './lease.js'
import { leaseForgotten, poolClosed, PoolExhaustedError } from './pool-errors.js'
import type { Settings } from './pool-options.js'
import type { PoolStats } from './pool-stats.js'
import type { Slot } from './slots.js'
import type { Stock } from './stock.js'

/** Turns a request for a connection into a lease on a working one. */
export class Lender<T> implements Lessor<T> {
  readonly name: string
  readonly #stock: Stock<T>
  readonly #settings: Settings
  #inUse = 0
  #leases = 0

  constructor(stock: Stock<T>, settings: Settings) {
    this.name = settings.name
    this.#stock = stock
    this.#settings = settings
  }

  /** @param scope The request at whose end the lease is reclaimed. */
  async lend(scope: RequestScope | undefined): Promise<Lease<T>> {
    const stock = this.#stock
    let slot = stock.slots.idle.pop()
    if (!slot) {
      this.#admit()
      try {
        slot = await stock.slots.acquire()
      } catch {
        throw this.#exhausted(`none came free within ${this.#settings.waitMs}ms`)
      }
    }
    const works =
      slot.open !== undefined && !stock.closed && stock.connector.check(slot, 'validate')
    if (works === true) return this.#lease(slot, scope)
    slot = await this.#repair(slot, works)
    if (!stock.closed) return this.#lease(slot, scope)
    void stock.discard(slot)
    throw poolClosed(this.name)
  }

  takeBack(slot: Slot<T>, reusable: boolean): void {
    this.#inUse--
    slot.lastUsed = performance.now()
    if (reusable) this.#stock.put(slot)
    else void this.#stock.discard(slot)
  }

  stats(): PoolStats {
    const { slots, connector, closed } = this.#stock
    return {
      total: connector.open,
      idle: slots.idle.length,
      inUse: this.#inUse,
      connecting: connector.connecting,
      waiting: closed ? 0 : Math.max(0, slots.shortfall),
      maxConnections: this.#settings.max,
      leases: this.#leases,
    }
  }

  #admit(): void {
    const { closed, slots, inUpkeep } = this.#stock
    const { maxWaiting } = this.#settings
    if (closed) throw poolClosed(this.name)
    if (maxWaiting !== Infinity && slots.shortfall - inUpkeep >= maxWaiting) {
      throw this.#exhausted(`no more than ${maxWaiting} may wait`)
    }
  }

  /** Finds a working connection without going back to the queue, so the caller keeps its turn. */
  async #repair(first: Slot<T>, verdict: boolean | Promise<boolean>): Promise<Slot<T>> {
    const stock = this.#stock
    const { slots, connector } = stock
    let slot = first
    while (!(await verdict) && !stock.closed) {
      const next = slots.idle.pop()
      if (!next) return this.#reconnect(slot)
      void stock.discard(slot)
      slot = next
      verdict = connector.check(slot, 'validate')
    }
    return slot
  }

  async #reconnect(slot: Slot<T>): Promise<Slot<T>> {
    const { slots, connector } = this.#stock
    try {
      if (slot.open) await connector.disconnect(slot, true)
      if (!this.#stock.closed) await connector.connect(slot, true)
      return slot
    } catch (error) {
      slots.giveBack(slot)
      throw error
    }
  }

  #lease(slot: Slot<T>, scope: RequestScope | undefined): Lease<T> {
    const lease = new SlotLease(slot, this)
    this.#inUse++
    this.#leases++
    if (scope) lease.cancelReclaim = scope.onEnd(() => this.#reclaim(lease))
    return lease
  }

  /** Closed and not reused: its holder may still have the connection, or be in a transaction. */
  #reclaim(lease: Lease<T>): void {
    lease.destroy()
    this.#settings.warn(leaseForgotten(this.name))
  }

  #exhausted(reason: string): PoolExhaustedError {
    return new PoolExhaustedError(this.name, this.stats(), reason)
  }
}
