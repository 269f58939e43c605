import type { Awaitable, CacheStore, StoreEntry, StoreScope } from '../cache-store.js'

/** Stands in for a store whose code or connection is still being loaded. */
export class LazyStore implements CacheStore {
  readonly #open: () => Promise<CacheStore>
  #opening: Promise<CacheStore> | undefined
  #store: CacheStore | undefined

  /** @param first An attempt that has already begun. After a failure, the next use calls `open`. */
  constructor(open: () => Promise<CacheStore>, first?: Promise<CacheStore>) {
    this.#open = open
    if (first) this.#track(first).catch(() => {})
  }

  get scope(): StoreScope {
    return this.#store?.scope ?? 'shared'
  }

  get(key: string): Awaitable<string | undefined> {
    return this.#use((store) => store.get(key))
  }

  set(key: string, entry: StoreEntry): Awaitable<void> {
    return this.#use((store) => store.set(key, entry))
  }

  delete(key: string): Awaitable<void> {
    return this.#use((store) => store.delete(key))
  }

  clear(prefix: string): Awaitable<void> {
    return this.#use((store) => store.clear(prefix))
  }

  swap(
    key: string,
    expected: string | undefined,
    next: StoreEntry | undefined,
  ): Awaitable<boolean> {
    return this.#use((store) => store.swap(key, expected, next))
  }

  async close(): Promise<void> {
    await (await this.#opening?.catch(() => undefined))?.close?.()
  }

  #use<T>(work: (store: CacheStore) => Awaitable<T>): Awaitable<T> {
    if (this.#store) return work(this.#store)
    return (this.#opening ?? this.#track(this.#open())).then(work)
  }

  #track(attempt: Promise<CacheStore>): Promise<CacheStore> {
    this.#opening = attempt.then(
      (store) => (this.#store = store),
      (error: unknown) => {
        this.#opening = undefined
        throw error
      },
    )
    return this.#opening
  }
}
