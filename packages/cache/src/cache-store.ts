export type Awaitable<T> = T | Promise<T>

/** Who sees a store's entries: one request, one process, or every process. */
export type StoreScope = 'request' | 'process' | 'shared'

/** Text to keep under a key. */
export interface StoreEntry {
  readonly text: string
  /** Whole milliseconds, 1 or more. Without it the entry does not expire. */
  readonly ttlMs?: number | undefined
  /** Marks a lock or a load in progress, which a bounded store should not evict to make room. */
  readonly pinned?: boolean | undefined
}

/**
 * What a driver implements: a map of text with one atomic operation. `Cache` builds serializing,
 * counters, locks and safe loading on top. Keys are well-formed Unicode of any length.
 */
export interface CacheStore {
  readonly scope: StoreScope
  get(key: string): Awaitable<string | undefined>
  set(key: string, entry: StoreEntry): Awaitable<void>
  delete(key: string): Awaitable<void>
  /** Removes every key that starts with `prefix`, pinned or not, even one swapped meanwhile. */
  clear(prefix: string): Awaitable<void>
  /**
   * Atomically puts `next` in place of `expected`, and tells whether it did.
   * On either side, `undefined` stands for no entry.
   */
  swap(key: string, expected: string | undefined, next: StoreEntry | undefined): Awaitable<boolean>
  /** Frees the timers and connections that the store itself made. */
  close?(): Awaitable<void>
}
