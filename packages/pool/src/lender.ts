import type { RequestScope } from '@tenonjs/contracts'
import { SlotLease, type Lease, type Lessor } from './lease.js'
import { leaseForgotten, poolClosed, PoolExhaustedError } from './pool-errors.js'
import type { Settings } from './pool-options.js'
import type { PoolStats } from './pool-stats.js'
import type { Slot } from './slot.js'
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
  lend(scope: RequestScope | undefined): Promise<Lease<T>> {
    const { idle, closed, queue, inUpkeep } = this.#stock
    const { maxWaiting } = this.#settings
    if (idle.length > 0) return Promise.resolve(this.#offer(idle.pop(), scope))
    if (closed || (maxWaiting !== Infinity && queue.shortfall - inUpkeep >= maxWaiting)) {
      return Promise.reject(this.#refusal(`no more than ${maxWaiting} may wait`))
    }
    return queue.acquire().then((slot) => this.#offer(slot, scope))
  }

  takeBack(slot: Slot<T>, reusable: boolean): void {
    this.#inUse--
    if (reusable) this.#stock.put(slot, true)
    else void this.#stock.discard(slot)
  }

  stats(): PoolStats {
    const { idle, queue, connector } = this.#stock
    return {
      total: connector.open,
      idle: idle.length,
      inUse: this.#inUse,
      connecting: connector.connecting,
      waiting: Math.max(0, queue.shortfall),
      maxConnections: this.#settings.max,
      leases: this.#leases,
    }
  }

  #offer(slot: Slot<T> | undefined, scope: RequestScope | undefined): Lease<T> | Promise<Lease<T>> {
    if (!slot) throw this.#refusal(`none came free within ${this.#settings.waitMs}ms`)
    const stock = this.#stock
    const works =
      slot.open !== undefined && !stock.closed && stock.connector.check(slot, 'validate')
    if (works === true) return this.#lease(slot, scope)
    return this.#repair(slot, works).then((repaired) => {
      if (!stock.closed) return this.#lease(repaired, scope)
      void stock.discard(repaired)
      throw poolClosed(this.name)
    })
  }

  /** Finds a working connection without going back to the queue, so the caller keeps its turn. */
  async #repair(first: Slot<T>, verdict: boolean | Promise<boolean>): Promise<Slot<T>> {
    const stock = this.#stock
    const { idle, connector } = stock
    let slot = first
    while (!(await verdict) && !stock.closed) {
      const next = idle.pop()
      if (!next) return this.#reconnect(slot)
      void stock.discard(slot)
      slot = next
      verdict = connector.check(slot, 'validate')
    }
    return slot
  }

  async #reconnect(slot: Slot<T>): Promise<Slot<T>> {
    const { queue, connector } = this.#stock
    try {
      if (slot.open) await connector.disconnect(slot, true)
      if (!this.#stock.closed) await connector.connect(slot, true)
      return slot
    } catch (error) {
      queue.release(slot)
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

  #refusal(reason: string): Error {
    if (this.#stock.closed) return poolClosed(this.name)
    return new PoolExhaustedError(this.name, this.stats(), reason)
  }
}
