import type { ServiceContainer } from '@tenonjs/contracts'
import { shape, type Duration, type Shape } from '@tenonjs/support'
import { settingShapes, type CacheSettings } from '../cache-options.js'
import type { Awaitable, CacheStore } from '../cache-store.js'
import { fileShapes, type FileStoreOptions } from '../stores/file-store.js'
import { memoryShapes, type MemoryStoreOptions } from '../stores/memory-store.js'

/** A store class, which the container builds with `options` by name, or a function that makes one. */
export type CacheDriver =
  | (new (...args: never[]) => CacheStore)
  | ((options: never, container: ServiceContainer) => Awaitable<CacheStore>)

export interface StoreConfig extends CacheSettings, MemoryStoreOptions, Partial<FileStoreOptions> {
  /** Default: the store's own name. */
  readonly driver?:
    'memory' | 'file' | 'context' | 'redis' | 'tiered' | (string & {}) | CacheDriver | undefined
  /** For `redis` and `tiered`: a connection of `@tenonjs/redis`. Default: its default one. */
  readonly connection?: string | undefined
  /** For `redis` and `tiered`: how long a command may take. Default `'1s'`. */
  readonly timeout?: Duration | undefined
  /** For `tiered`: the longest that a copy stays in memory. Default `'1m'`. */
  readonly localTtl?: Duration | undefined
  /** For a custom driver: what it is given. */
  readonly options?: unknown
}

/** The `cache` section. */
export interface CacheConfig {
  /** The store that `Cache` and the decorators use. A driver's name is a store of that driver. */
  readonly default?: string | undefined
  readonly stores?: Readonly<Record<string, StoreConfig>> | undefined
  /** Custom drivers by name. */
  readonly drivers?: Readonly<Record<string, CacheDriver>> | undefined
}

const redisShapes = { connection: shape.string(), timeout: shape.positiveDuration() }

/** The settings that each built-in driver has of its own. */
export const DRIVER_SHAPES: Readonly<Record<string, Readonly<Record<string, Shape>>>> = {
  memory: memoryShapes,
  context: memoryShapes,
  file: fileShapes,
  redis: redisShapes,
  tiered: { ...redisShapes, ...memoryShapes, localTtl: shape.positiveDuration() },
}

export const cacheConfigShape: Shape = shape.object({
  default: shape.string(),
  stores: shape.record(
    shape.object({
      driver: shape.union(shape.string(), shape.function()),
      options: shape.anything(),
      ...settingShapes,
      ...fileShapes,
      ...DRIVER_SHAPES.tiered,
    }),
  ),
  drivers: shape.record(shape.function()),
})
