import { Context } from '@tenonjs/context'
import { createPool, type Pool } from 'generic-pool'

const LONGEST_TICK_MS = 10

/**
 * Hands out up to `max` entries, first come, first served, on generic-pool.
 *
 * generic-pool can reject a waiting caller only through a timer for each caller, which is slow and
 * cannot be fired early. So it holds one extra resource, `undefined`, that is always on loan.
 * Releasing that wakes the first caller empty-handed.
 */
export class WaitQueue<Entry extends object> {
  readonly #pool: Pool<Entry | undefined>
  readonly #started: Promise<unknown>
  readonly #waitMs: number
  /** How many callers have ever had to wait. The last `shortfall` of them still do. */
  #arrivals = 0
  /** Oldest first. Callers who arrive in the same tick share one, so none has to read the clock. */
  readonly #deadlines: { readonly arrivals: number; readonly at: number }[] = []
  #timer: NodeJS.Timeout | undefined
  #shortfall: number

  constructor(createEntry: () => Entry, max: number, waitMs: number) {
    let made = 0
    const create = async (): Promise<Entry | undefined> =>
      made++ === 0 ? undefined : createEntry()
    this.#pool = createPool({ create, destroy: async () => {} }, { max: max + 1 })
    this.#started = this.#pool.acquire()
    this.#waitMs = waitMs
    this.#shortfall = -max
  }

  /** How many callers are waiting. If negative, how many entries are free. */
  get shortfall(): number {
    return this.#shortfall
  }

  /** Resolves to `undefined` after the wait limit, or after `rejectAll()`. */
  acquire(): Promise<Entry | undefined> {
    const acquired = this.#pool.acquire()
    if (++this.#shortfall > 0) {
      this.#arrivals++
      this.#timer ??= this.#startTicking()
    }
    return acquired
  }

  release(entry: Entry | undefined): void {
    // On Node 20 the next loan's promise would keep the releasing request's context in memory.
    void Context.detach(() => this.#pool.release(entry))
    if (--this.#shortfall > 0 || !this.#timer) return
    clearInterval(this.#timer)
    this.#timer = undefined
  }

  async rejectAll(): Promise<void> {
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
