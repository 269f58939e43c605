import { resolve } from 'node:path'
import type { ServiceContainer } from '@tenonjs/contracts'
import { assertShape, isClass, isPromiseLike } from '@tenonjs/support'
import { createDriver, importComponent, type Driver } from '@tenonjs/support/component'
import { runAll } from './async.js'
import {
  cacheConfigShape,
  redisPeer,
  resolveStore,
  type CacheConfig,
  type ResolvedStore,
} from './cache-config.js'
import { storeShape, type CacheOptions } from './cache-options.js'
import type { Awaitable, CacheStore } from './cache-store.js'
import { Cache } from './cache.js'
import type { RedisCacheClient } from './redis/client-adapters.js'
import { ContextStore } from './stores/context-store.js'
import { FileStore } from './stores/file-store.js'
import { LazyStore } from './stores/lazy-store.js'
import { MemoryStore } from './stores/memory-store.js'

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

interface StoreHost {
  /** What a file store's `path` is relative to. Default: the working folder. */
  readonly basePath?: string | undefined
  /** Builds custom drivers and finds Redis connections. */
  readonly container?: ServiceContainer | undefined
}

function openStore(
  name: string,
  { driver, own }: ResolvedStore,
  host: CacheManagerOptions,
): CacheStore {
  if (typeof driver !== 'string') return openCustom(name, driver.custom, own.options ?? {}, host)
  if (driver === 'memory') return new MemoryStore(own)
  if (driver === 'context') return new ContextStore(own)
  if (driver === 'file') {
    const path = resolve(
      host.basePath ?? '.',
      own.path ?? `storage/cache/${encodeURIComponent(name)}`,
    )
    return new FileStore({ ...own, path })
  }
  return new LazyStore(async () => {
    const { connection, ...options } = own
    const client = await redisConnection(name, connection, host.container)
    const { RedisStore, TieredStore } = await import('./redis/index.js')
    if (driver === 'redis') return new RedisStore(client, options)
    return new TieredStore(client, { ...options, logger: host.logger })
  })
}

export async function redisConnection(
  store: string,
  connection: string | undefined,
  container: ServiceContainer | undefined,
): Promise<RedisCacheClient> {
  const manager = await importComponent(
    container,
    () => import('@tenonjs/redis'),
    (redis) => redis.RedisManager,
    redisPeer(store),
  )
  return manager.connection(connection)
}

function openCustom(
  name: string,
  driver: Driver<CacheStore>,
  options: unknown,
  { container }: StoreHost,
): CacheStore {
  const make = (): Awaitable<CacheStore> => {
    if (container) return createDriver(driver, container, options)
    if (isClass(driver)) return new (driver as new (options: unknown) => CacheStore)(options)
    return (driver as (options: unknown) => Awaitable<CacheStore>)(options)
  }
  const checked = (store: CacheStore): CacheStore => {
    assertShape(storeShape, store, `driver of cache store "${name}"`)
    return store
  }
  const first = make()
  if (!isPromiseLike(first)) return checked(first)
  return new LazyStore(async () => checked(await make()), first.then(checked))
}
