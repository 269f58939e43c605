import {
  isToken,
  TenonError,
  type Config,
  type ErrorCode,
  type ServiceContainer,
  type Token,
} from '@tenonjs/contracts'
import { nearestName, shape, type Duration, type Shape } from '@tenonjs/support'
import { findDriver, installHint } from '@tenonjs/support/component'
import { settingShapes, type CacheSettings } from './cache-options.js'
import type { Awaitable, CacheStore } from './cache-store.js'
import { valueSerializer } from './payload-codec.js'
import { fileShapes, type FileStoreOptions } from './stores/file-store.js'
import { memoryShapes, type MemoryStoreOptions } from './stores/memory-store.js'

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
  /** Custom drivers by name: classes, functions or container tokens. */
  readonly drivers?: Readonly<Record<string, CacheDriver | Token<CacheStore>>> | undefined
}

const redisShapes = { connection: shape.string(), timeout: shape.positiveDuration() }

/** The settings that each built-in driver has of its own. */
const DRIVER_SHAPES: Readonly<Record<string, Readonly<Record<string, Shape>>>> = {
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
  drivers: shape.record(
    shape.custom(
      'a class, a function or a token',
      (value) => typeof value === 'function' || isToken(value),
    ),
  ),
})

export interface ResolvedStore {
  /** A built-in driver's name, or the app's own driver. */
  readonly driver: string | { readonly custom: CacheDriver | Token<CacheStore> }
  readonly settings: CacheSettings
  /** What is left for the driver. */
  readonly own: Omit<StoreConfig, 'driver' | keyof CacheSettings>
}

/**
 * Finds a store's driver and sorts its settings.
 * @param user Who asked for the store, to name in the error.
 */
export function resolveStore(config: CacheConfig, name: string, user: string): ResolvedStore {
  const stores = new Map(Object.entries(config.stores ?? {}))
  const builtIn = Object.keys(DRIVER_SHAPES)
  const drivers = [...builtIn, ...Object.keys(config.drivers ?? {})]
  if (!stores.has(name) && !drivers.includes(name)) {
    throw new TenonError('TENON_CACHE_UNKNOWN_STORE', `${user} names the unknown store "${name}"`, {
      hint: `${suggestion(name, [...stores.keys(), ...drivers])} Stores are set under cache.stores.`,
    })
  }
  const { driver: stated = name, ...rest } = stores.get(name) ?? {}
  const custom =
    typeof stated === 'string'
      ? findDriver(stated, {
          kind: 'cache',
          setting: `cache.stores.${name}.driver`,
          builtIn,
          custom: config.drivers,
          code: 'TENON_CACHE_UNKNOWN_DRIVER',
        })
      : stated
  const driver = custom === undefined ? (stated as string) : { custom }
  const given = Object.entries(rest).filter(([, value]) => value !== undefined)
  const own = given.filter(([key]) => !(key in settingShapes))
  const allowed = typeof driver === 'string' ? Object.keys(DRIVER_SHAPES[driver]!) : ['options']
  const [stray] = own.find(([key]) => !allowed.includes(key)) ?? []
  if (stray) {
    throw new TenonError(
      'TENON_INVALID_CONFIG',
      `cache.stores.${name}.${stray} means nothing to this store's driver`,
      { hint: `Remove it. The driver's own settings are: ${allowed.join(', ')}.` },
    )
  }
  const settings = Object.fromEntries(given.filter(([key]) => key in settingShapes))
  return { driver, settings, own: Object.fromEntries(own) }
}

export function needsRedis(driver: ResolvedStore['driver']): boolean {
  return driver === 'redis' || driver === 'tiered'
}

export function redisPeer(store: string): { name: string; neededBy: string; code: ErrorCode } {
  return {
    name: '@tenonjs/redis',
    neededBy: `cache store "${store}"`,
    code: 'TENON_CACHE_DRIVER_MISSING',
  }
}

/** What would keep a store from working, found without opening it. */
export function storeProblems(
  config: Pick<Config, 'get'>,
  name: string,
  user: string,
): TenonError[] {
  try {
    const { driver, settings, own } = resolveStore(config.get<CacheConfig>('cache'), name, user)
    valueSerializer(settings.classes ?? [])
    if (!needsRedis(driver)) return []
    if (config.get('configSchemas.redis') === undefined) {
      const { code, neededBy } = redisPeer(name)
      throw new TenonError(code, `${neededBy} needs @tenonjs/redis, which this app does not have`, {
        hint: `${installHint('@tenonjs/redis')} Then set REDIS_URL.`,
      })
    }
    const known = Object.keys(config.get<object | undefined>('redis.connections') ?? {})
    if (own.connection === undefined || known.includes(own.connection)) return []
    throw new TenonError(
      'TENON_INVALID_CONFIG',
      `cache.stores.${name}.connection names the unknown Redis connection "${own.connection}"`,
      { hint: suggestion(own.connection, known) },
    )
  } catch (error) {
    if (error instanceof TenonError) return [error]
    throw error
  }
}

/** A sentence that points from a wrong name to the right ones. */
export function suggestion(name: string, known: readonly string[]): string {
  const nearest = nearestName(name, known)
  if (nearest !== undefined) return `Did you mean "${nearest}"?`
  return known.length > 0 ? `Known: ${[...new Set(known)].join(', ')}.` : 'There is none.'
}
