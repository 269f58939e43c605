import { createPool, type Pool as Queue } from 'generic-pool'
import type { Settings } from './pool-options.js'

/** The right to one connection. A pool has at most `maxConnections` of them. */
export interface Slot<T> {
  open: { readonly connection: T } | undefined
  /** The lease that has it now. */
  holder: { destroy(): void } | undefined
  lastUsed: number
}

/**
 * Hands out slots, first come, first served.
 *
 * generic-pool pools the slots and not the connections: making a slot cannot fail or hang, and
 * whoever gets an empty one connects it, so a failure reaches exactly that caller. Idle connections
 * stay out on loan in a list here, because generic-pool cannot give back a particular one.
 */
export class Slots<T> {
  readonly all: Slot<T>[] = []
  /** The least recently used is first. Taking from the end lets the surplus grow old. */
  readonly idle: Slot<T>[] = []
  readonly #queue: Queue<Slot<T>>

  constructor({ max, waitMs }: Settings) {
    const create = async (): Promise<Slot<T>> => {
      const slot = { open: undefined, holder: undefined, lastUsed: 0 }
      this.all.push(slot)
      return slot
    }
    this.#queue = createPool(
      { create, destroy: async () => {} },
      { max, fifo: false, acquireTimeoutMillis: waitMs },
    )
  }

  /** The callers for whom there is no slot; when negative, the slots to spare. */
  get shortfall(): number {
    return this.#queue.borrowed + this.#queue.pending - this.#queue.max
  }

  /** Waits for a slot that is not idle. Rejects only when `waitTimeout` has passed. */
  acquire(): Promise<Slot<T>> {
    return this.#queue.acquire()
  }

  /** Passes a slot to the first in the queue, or keeps it. */
  giveBack(slot: Slot<T>): void {
    if (slot.open && this.#queue.pending === 0) this.#keep(slot)
    else if (this.#queue.isBorrowedResource(slot)) void this.#queue.release(slot)
  }

  /** Takes a particular slot, if it is still idle. */
  take(slot: Slot<T>): boolean {
    const position = this.idle.indexOf(slot)
    if (position !== -1) this.idle.splice(position, 1)
    return position !== -1
  }

  /** Wakes every caller in the queue with an empty slot, as generic-pool cannot turn one away. */
  wakeAll(): void {
    for (const slot of this.all.slice()) {
      if (this.#queue.isBorrowedResource(slot)) void this.#queue.destroy(slot)
    }
  }

  #keep(slot: Slot<T>): void {
    const last = this.idle.at(-1)
    this.idle.push(slot)
    if (last && last.lastUsed > slot.lastUsed) this.idle.sort((a, b) => a.lastUsed - b.lastUsed)
  }
}
