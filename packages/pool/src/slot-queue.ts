import { Context } from '@tenonjs/context'
import { createPool, type Pool } from 'generic-pool'

const SPARE_DEADLINES = 1024

/**
 * Hands out up to `max` slots, first come, first served, on generic-pool.
 *
 * generic-pool can turn a caller away only through a timer of that caller's own. So it holds one
 * resource more, `undefined`, always on loan: releasing that wakes the first caller with nothing.
 */
export class SlotQueue<Slot extends object> {
  readonly #pool: Pool<Slot | undefined>
  readonly #started: Promise<unknown>
  readonly #waitMs: number
  /** The waiting callers' deadlines are the last of these. */
  #deadlines: number[] = []
  #timer: NodeJS.Timeout | undefined
  #shortfall: number

  constructor(makeSlot: () => Slot, max: number, waitMs: number) {
    let made = 0
    const create = async (): Promise<Slot | undefined> => (made++ === 0 ? undefined : makeSlot())
    this.#pool = createPool({ create, destroy: async () => {} }, { max: max + 1 })
    this.#started = this.#pool.acquire()
    this.#waitMs = waitMs
    this.#shortfall = -max
  }

  /** The callers for whom there is no slot; when negative, the slots to spare. */
  get shortfall(): number {
    return this.#shortfall
  }

  /** Gives `undefined` to a caller who has waited too long or is turned away. */
  acquire(): Promise<Slot | undefined> {
    const turn = this.#pool.acquire()
    const waiting = ++this.#shortfall
    if (waiting > 0) {
      const count = this.#deadlines.push(performance.now() + this.#waitMs)
      if (count > 2 * waiting + SPARE_DEADLINES) this.#deadlines = this.#deadlines.slice(-waiting)
      if (!this.#timer) this.#expireIn(this.#waitMs)
    }
    return turn
  }

  release(slot: Slot | undefined): void {
    void this.#pool.release(slot)
    if (--this.#shortfall > 0 || !this.#timer) return
    clearTimeout(this.#timer)
    this.#timer = undefined
  }

  async turnAwayAll(): Promise<void> {
    await this.#started
    while (this.shortfall > 0) this.release(undefined)
  }

  #expireIn(ms: number): void {
    this.#timer = Context.detach(() => setTimeout(() => this.#expire(), ms))
  }

  #expire(): void {
    const now = performance.now()
    while (this.shortfall > 0) {
      const left = this.#deadlines.at(-this.shortfall)! - now
      if (left > 0) return this.#expireIn(Math.ceil(left))
      this.release(undefined)
    }
  }
}
