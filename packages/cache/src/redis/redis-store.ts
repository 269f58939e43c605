import { assertShape, shape, type Duration } from '@tenonjs/support'
import type { CacheStore, StoreEntry } from '../cache-store.js'
import type { RedisCacheClient } from './client-adapters.js'
import { RedisCommands } from './redis-commands.js'

export interface RedisStoreOptions {
  /** How long Redis may take to answer, whatever the client's own settings. Default `'1s'`. */
  readonly timeout?: Duration | undefined
}

/** Keeps entries in Redis, standalone or a Cluster. A hit is one `GET`. */
export class RedisStore implements CacheStore {
  readonly scope = 'shared'
  readonly #redis: RedisCommands

  constructor(client: RedisCacheClient, options: RedisStoreOptions = {}) {
    assertShape(shape.object({ timeout: shape.positiveDuration() }), options, 'Redis store options')
    this.#redis = new RedisCommands(client, options.timeout)
  }

  get(key: string): Promise<string | undefined> {
    return this.#redis.get(key)
  }

  set(key: string, entry: StoreEntry): Promise<void> {
    return this.#redis.put(key, entry)
  }

  delete(key: string): Promise<void> {
    return this.#redis.put(key, undefined)
  }

  clear(prefix: string): Promise<void> {
    return this.#redis.clear(prefix)
  }

  swap(key: string, expected: string | undefined, next: StoreEntry | undefined): Promise<boolean> {
    return this.#redis.swap(key, expected, next)
  }
}
