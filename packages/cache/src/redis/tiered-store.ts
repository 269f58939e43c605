import { assertShape, parseDuration, shape, type Duration } from '@tenonjs/support'
import type { Awaitable, CacheStore, StoreEntry } from '../cache-store.js'
import { memoryShapes, type MemoryStoreOptions } from '../stores/memory-store.js'
import { Invalidations, keyChanged, prefixCleared } from './invalidations.js'
import { LocalCopies } from './local-copies.js'
import type { RedisCacheClient } from './redis-client.js'
import { RedisEntries } from './redis-entries.js'
import type { RedisStoreOptions } from './redis-store.js'

export interface TieredStoreOptions extends RedisStoreOptions, MemoryStoreOptions {
  /** The longest that a copy stays in memory. Default `'1m'`. */
  readonly localTtl?: Duration | undefined
}

const optionsShape = shape.object({
  ...memoryShapes,
  timeout: shape.positiveDuration(),
  localTtl: shape.positiveDuration(),
})

/** Memory in front of Redis. A change in one process drops the copies in all the others. */
export class TieredStore implements CacheStore {
  readonly scope = 'shared'
  readonly #entries: RedisEntries
  readonly #copies: LocalCopies
  readonly #invalidations: Invalidations

  constructor(client: RedisCacheClient, options: TieredStoreOptions = {}) {
    assertShape(optionsShape, options, 'tiered store options')
    const { timeout, localTtl = '1m', ...limits } = options
    this.#entries = new RedisEntries(client, timeout)
    this.#copies = new LocalCopies(limits, parseDuration(localTtl))
    this.#invalidations = new Invalidations(this.#entries, this.#copies)
  }

  get(key: string): Awaitable<string | undefined> {
    if (!this.#invalidations.ensure()) return this.#entries.get(key)
    return this.#copies.get(key) ?? this.#copies.fill(key, () => this.#entries.getWithTtl(key))
  }

  set(key: string, entry: StoreEntry): Promise<void> {
    return this.#changing(key, this.#entries.put(key, entry, keyChanged(key)))
  }

  delete(key: string): Promise<void> {
    return this.#changing(key, this.#entries.put(key, undefined, keyChanged(key)))
  }

  async clear(prefix: string): Promise<void> {
    // Even a clear that fails part-way has removed entries.
    await this.#entries.clear(prefix).finally(() => {
      this.#copies.dropAll(prefix)
      return this.#entries.publish(prefixCleared(prefix))
    })
  }

  swap(key: string, expected: string | undefined, next: StoreEntry | undefined): Promise<boolean> {
    return this.#changing(key, this.#entries.swap(key, expected, next, keyChanged(key)))
  }

  /** Ends its subscription. The client stays open. */
  close(): void {
    this.#invalidations.close()
  }

  /** This process must see its own change at once, before the notice comes back. */
  #changing<T>(key: string, change: Promise<T>): Promise<T> {
    return change.finally(() => this.#copies.drop(key))
  }
}
