import { Context } from '@tenonjs/context'

/**
 * The time limit of one body. Most bodies come with their headers and are read within the same
 * turn of the event loop, so a real timer is set only for those that outlast it.
 */
export class BodyTimer {
  static #ofThisTurn: BodyTimer[] = []
  readonly #ms: number
  #expire: (() => void) | undefined
  #timer: NodeJS.Timeout | undefined

  /** @param ms With 0, it never expires. */
  constructor(ms: number, expire: () => void) {
    this.#ms = ms
    this.#expire = expire
    if (ms > 0 && BodyTimer.#ofThisTurn.push(this) === 1) {
      Context.detach(() => setImmediate(BodyTimer.#setTimers))
    }
  }

  static #setTimers(this: void): void {
    for (const one of BodyTimer.#ofThisTurn.splice(0)) {
      if (one.#expire) one.#timer = setTimeout(one.#expire, one.#ms).unref()
    }
  }

  cancel(): void {
    this.#expire = undefined
    if (this.#timer) clearTimeout(this.#timer)
  }
}
