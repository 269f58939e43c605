import { assertShape } from '@tenonjs/support'
import type { CacheOptions } from './cache-options.js'
import type { CacheStore } from './cache-store.js'
import { Cache } from './cache.js'
import { runAll } from './run-all.js'
import { cacheConfigShape, type CacheConfig } from './wiring/cache-config.js'
import { openStore, type StoreHost } from './wiring/open-store.js'
import { resolveStore } from './wiring/resolve-store.js'

export interface CacheManagerOptions extends StoreHost, Pick<CacheOptions, 'logger' | 'events'> {}

/** The named stores of an application. Each is opened when first asked for. */
export class CacheManager {
  readonly #config: CacheConfig
  readonly #options: CacheManagerOptions
  readonly #caches = new Map<string, Cache>()
  readonly #stores: CacheStore[] = []

  constructor(config: CacheConfig = {}, options: CacheManagerOptions = {}) {
    assertShape(cacheConfigShape, config, 'cache config')
    this.#config = config
    this.#options = options
  }

  /** The cache over a store, by default the one that `cache.default` names. */
  store(name: string = this.#config.default ?? 'memory'): Cache {
    return this.#caches.get(name) ?? this.#open(name)
  }

  /** Stops the stores' timers and subscriptions. Redis connections stay open. */
  close(): Promise<void> {
    return runAll(this.#stores.splice(0), async (store) => store.close?.())
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  #open(name: string): Cache {
    const { logger, events } = this.#options
    const resolved = resolveStore(this.#config, name, 'CacheManager.store()')
    const store = openStore(name, resolved, this.#options)
    this.#stores.push(store)
    const cache = new Cache(store, { ...resolved.settings, name, logger, events })
    this.#caches.set(name, cache)
    return cache
  }
}
