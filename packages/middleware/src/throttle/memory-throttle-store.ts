import type { LRUCache } from 'lru-cache'
import type { ThrottleCount, ThrottleStore } from './throttle-store.js'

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
