import { assertShape, shape, type Duration } from '@tenonjs/support'
import type { CacheStore, StoreEntry } from '../cache-store.js'
import type { RedisCacheClient } from './redis-client.js'
import { RedisEntries } from './redis-entries.js'

export interface RedisStoreOptions {
  /** How long Redis may take to answer, whatever the client's own settings. Default `'1s'`. */
  readonly timeout?: Duration | undefined
}

/** Keeps entries in Redis, standalone or a Cluster. A hit is one `GET`. */
export class RedisStore implements CacheStore {
  readonly scope = 'shared'
  readonly #entries: RedisEntries

  constructor(client: RedisCacheClient, options: RedisStoreOptions = {}) {
    assertShape(shape.object({ timeout: shape.positiveDuration() }), options, 'Redis store options')
    this.#entries = new RedisEntries(client, options.timeout)
  }

  get(key: string): Promise<string | undefined> {
    return this.#entries.get(key)
  }

  set(key: string, entry: StoreEntry): Promise<void> {
    return this.#entries.put(key, entry)
  }

  delete(key: string): Promise<void> {
    return this.#entries.put(key, undefined)
  }

  clear(prefix: string): Promise<void> {
    return this.#entries.clear(prefix)
  }

  swap(key: string, expected: string | undefined, next: StoreEntry | undefined): Promise<boolean> {
    return this.#entries.swap(key, expected, next)
  }
}
