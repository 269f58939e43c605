import type { Logger } from '@tenonjs/contracts'
import { HttpError } from '@tenonjs/http-message'
import type { ThrottleCount, ThrottleStore } from './throttle-store.js'

/** After a failure the store is left alone this long, so that few requests wait for its timeout. */
const PAUSE_MS = 1000

/** Uses a store that may fail. While it does, it uses `fallback`, or with none answers 503. */
export class FallbackStore implements ThrottleStore {
  readonly #store: ThrottleStore
  readonly #fallback: ThrottleStore | undefined
  readonly #logger: Pick<Logger, 'info' | 'warn'> | undefined
  #outage: { readonly error: unknown; retryAt: number } | undefined

  constructor(
    store: ThrottleStore,
    fallback: ThrottleStore | undefined,
    logger: Pick<Logger, 'info' | 'warn'> | undefined,
  ) {
    this.#store = store
    this.#fallback = fallback
    this.#logger = logger
  }

  increment(key: string, amount: number, windowMs: number): Promise<ThrottleCount> {
    return this.#use((store) => store.increment(key, amount, windowMs))
  }

  get(key: string): Promise<ThrottleCount | undefined> {
    return this.#use((store) => store.get(key))
  }

  async delete(key: string): Promise<void> {
    await this.#fallback?.delete(key)
    await this.#use((store) => store.delete(key))
  }

  async #use<T>(action: (store: ThrottleStore) => Promise<T>): Promise<T> {
    const outage = this.#outage
    if (outage) {
      if (performance.now() < outage.retryAt) return this.#without(action, outage.error)
      outage.retryAt = performance.now() + PAUSE_MS
    }
    try {
      const result = await action(this.#store)
      if (this.#outage) this.#logger?.info('the throttle store works again')
      this.#outage = undefined
      return result
    } catch (error) {
      const effect = this.#fallback ? 'each process counts alone' : 'throttled requests get 503'
      if (!this.#outage) this.#logger?.warn(`the throttle store failed, so ${effect}`, { error })
      this.#outage = { error, retryAt: performance.now() + PAUSE_MS }
      return this.#without(action, error)
    }
  }

  #without<T>(action: (store: ThrottleStore) => Promise<T>, cause: unknown): Promise<T> {
    if (this.#fallback) return action(this.#fallback)
    throw new HttpError(503, undefined, {
      code: 'TENON_THROTTLE_UNAVAILABLE',
      headers: { 'retry-after': PAUSE_MS / 1000 },
      hint: "The throttle store failed. Restore it, or set throttle.onStoreError to 'memory'.",
      cause,
    })
  }
}
