import { renewalInterval } from './renewal-interval.js'

const MAX_REMEMBERED = 50_000

/**
 * Says when a cookie's `Max-Age` needs renewing. That is done seldom, because a renewal that
 * crosses a login on the wire would put the old id back in the browser.
 */
export class CookieRenewals {
  readonly #intervalMs: number
  readonly #renewed = new Set<string>()
  #since = 0

  constructor(lifetimeMs: number) {
    this.#intervalMs = renewalInterval(lifetimeMs)
  }

  isDue(id: string, createdAt: number, now: number): boolean {
    if (now - createdAt < this.#intervalMs) return false
    if (now - this.#since >= this.#intervalMs || this.#renewed.size >= MAX_REMEMBERED) {
      this.#renewed.clear()
      this.#since = now
    }
    return !this.#renewed.has(id)
  }

  record(id: string): void {
    // A copy: a slice of the Cookie header would keep the whole header alive.
    this.#renewed.add(Buffer.from(id).toString())
  }
}
