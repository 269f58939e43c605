import { Context } from '@tenonjs/context'
import { createPool, type Pool } from 'generic-pool'

const LONGEST_TICK_MS = 10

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
  /** How many callers have had to wait. Those who still do are the last of them. */
  #arrivals = 0
  /** One for all who arrived within a tick, which spares each a look at the clock. Oldest first. */
  readonly #deadlines: { readonly arrivals: number; readonly at: number }[] = []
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
    if (++this.#shortfall > 0) {
      this.#arrivals++
      this.#timer ??= this.#startTicking()
    }
    return turn
  }

  release(slot: Slot | undefined): void {
    void this.#pool.release(slot)
    if (--this.#shortfall > 0 || !this.#timer) return
    clearInterval(this.#timer)
    this.#timer = undefined
  }

  async turnAwayAll(): Promise<void> {
    await this.#started
    while (this.shortfall > 0) this.release(undefined)
  }

  #startTicking(): NodeJS.Timeout {
    const tickMs = Math.min(this.#waitMs / 10, LONGEST_TICK_MS)
    return Context.detach(() => setInterval(() => this.#expire(), tickMs))
  }

  #expire(): void {
    const now = performance.now()
    const deadlines = this.#deadlines
    if (deadlines.at(-1)?.arrivals !== this.#arrivals) {
      deadlines.push({ arrivals: this.#arrivals, at: now + this.#waitMs })
    }
    while (this.#shortfall > 0) {
      const { arrivals, at } = deadlines[0]!
      if (arrivals <= this.#arrivals - this.#shortfall) deadlines.shift()
      else if (at <= now) this.release(undefined)
      else return
    }
  }
}
