import { resolve } from 'node:path'
import type { ServiceContainer } from '@tenonjs/contracts'
import { assertShape, isClass, isPromiseLike } from '@tenonjs/support'
import { storeShape } from '../cache-options.js'
import type { Awaitable, CacheStore } from '../cache-store.js'
import { ContextStore } from '../stores/context-store.js'
import { FileStore } from '../stores/file-store.js'
import { LazyStore } from '../stores/lazy-store.js'
import { MemoryStore } from '../stores/memory-store.js'
import type { CacheDriver } from './cache-config.js'
import { redisConnection } from './redis-connection.js'
import type { ResolvedStore } from './resolve-store.js'

export interface StoreHost {
  /** What a file store's `path` is relative to. Default: the working folder. */
  readonly basePath?: string | undefined
  /** Builds custom drivers and finds Redis connections. */
  readonly container?: ServiceContainer | undefined
}

export function openStore(
  name: string,
  { driver, own }: ResolvedStore,
  host: StoreHost,
): CacheStore {
  if (typeof driver !== 'string') return openCustom(name, driver, own.options ?? {}, host)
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
    const { RedisStore, TieredStore } = await import('../redis/index.js')
    return new (driver === 'redis' ? RedisStore : TieredStore)(client, options)
  })
}

function openCustom(
  name: string,
  driver: CacheDriver,
  options: unknown,
  { container }: StoreHost,
): CacheStore {
  const make = (): Awaitable<CacheStore> => {
    if (!isClass(driver)) return driver(options as never, container!)
    return container?.make(driver, { options }) ?? new driver(options as never)
  }
  const checked = (store: CacheStore): CacheStore => {
    assertShape(storeShape, store, `driver of cache store "${name}"`)
    return store
  }
  const first = make()
  if (!isPromiseLike(first)) return checked(first)
  return new LazyStore(async () => checked(await make()), first.then(checked))
}
