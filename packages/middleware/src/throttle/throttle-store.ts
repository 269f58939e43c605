import type { Logger } from '@tenonjs/contracts'
import { HttpError } from '@tenonjs/http-message'
import type { LRUCache } from 'lru-cache'

/** The state of one key's window. */
export interface ThrottleCount {
  readonly count: number
  /** Milliseconds until the window ends. */
  readonly msLeft: number
}

/** Where a `RateLimiter` keeps its counts. */
export interface ThrottleStore {
  /** Adds to a key's count in one atomic step, and opens a window of `windowMs` if it has none. */
  increment(key: string, amount: number, windowMs: number): Promise<ThrottleCount>
  /** `undefined` if the key has no open window. */
  get(key: string): Promise<ThrottleCount | undefined>
  delete(key: string): Promise<void>
}

interface Window {
  count: number
  readonly endsAt: number
}

/** Counts in this process. When it is full, it forgets the key that was used longest ago. */
export class MemoryThrottleStore implements ThrottleStore {
  readonly #maxKeys: number
  #loading: Promise<LRUCache<string, Window>> | undefined

  constructor(maxKeys: number) {
    this.#maxKeys = maxKeys
  }

  async increment(key: string, amount: number, windowMs: number): Promise<ThrottleCount> {
    const windows = await this.#windows()
    const now = performance.now()
    let window = windows.get(key)
    if (!window || window.endsAt <= now) {
      window = { count: 0, endsAt: now + windowMs }
      windows.set(key, window)
    }
    window.count += amount
    return { count: window.count, msLeft: Math.round(window.endsAt - now) }
  }

  async get(key: string): Promise<ThrottleCount | undefined> {
    const window = (await this.#windows()).get(key)
    const msLeft = Math.round((window?.endsAt ?? 0) - performance.now())
    return window && msLeft > 0 ? { count: window.count, msLeft } : undefined
  }

  async delete(key: string): Promise<void> {
    ;(await this.#windows()).delete(key)
  }

  #windows(): Promise<LRUCache<string, Window>> {
    // Unlike `max`, `maxSize` takes no memory in advance.
    return (this.#loading ??= import('lru-cache').then(
      ({ LRUCache }) => new LRUCache({ maxSize: this.#maxKeys, sizeCalculation: () => 1 }),
    ))
  }
}

/** How long a failed store is skipped, so that few requests wait for its timeout. */
const RETRY_AFTER_MS = 1000

/** A circuit breaker: while `store` fails it uses `fallback`, or answers 503 if there is none. */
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
      if (performance.now() < outage.retryAt) return this.#useFallback(action, outage.error)
      outage.retryAt = performance.now() + RETRY_AFTER_MS
    }
    try {
      const result = await action(this.#store)
      if (this.#outage) this.#logger?.info('the throttle store works again')
      this.#outage = undefined
      return result
    } catch (error) {
      const effect = this.#fallback ? 'each process counts alone' : 'throttled requests get 503'
      if (!this.#outage) this.#logger?.warn(`the throttle store failed, so ${effect}`, { error })
      this.#outage = { error, retryAt: performance.now() + RETRY_AFTER_MS }
      return this.#useFallback(action, error)
    }
  }

  #useFallback<T>(action: (store: ThrottleStore) => Promise<T>, cause: unknown): Promise<T> {
    if (this.#fallback) return action(this.#fallback)
    throw new HttpError(503, undefined, {
      code: 'TENON_THROTTLE_UNAVAILABLE',
      headers: { 'retry-after': RETRY_AFTER_MS / 1000 },
      hint: "The throttle store failed. Restore it, or set throttle.onStoreError to 'memory'.",
      cause,
    })
  }
}
