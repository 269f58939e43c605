import { parseDuration, shape, type Duration, type Shape } from '@tenonjs/support'
import type { Serializer, StorableClass } from '@tenonjs/support/values'
import type { CacheStore } from './cache-store.js'
import type { CacheEvents, CacheLogger } from './reporter.js'

/** How long an entry lives. `'0s'` stores nothing. */
export type Ttl = Duration | 'forever'

/** A ttl, or a function that picks one for the loader's result. */
export type TtlFor<T> = Ttl | ((value: T) => Ttl)

/** Milliseconds, or `Infinity`. */
export function parseTtl(ttl: Ttl): number {
  return ttl === 'forever' ? Infinity : parseDuration(ttl, 'the cache ttl')
}

/** Results that are returned but not stored: a list compared deeply, or a test. */
export type SkipResults = readonly unknown[] | ((result: never) => boolean)

/** The settings that every store has. */
export interface CacheSettings {
  /** Goes before every key. Default `'c:'`. */
  readonly prefix?: string | undefined
  /** Classes whose instances the built-in serializer may store. */
  readonly classes?: readonly StorableClass[] | undefined
  /** Replaces the built-in serializer. */
  readonly serializer?: Serializer | undefined
  readonly skipResults?: SkipResults | undefined
  /** How long a loading process may be silent before another takes over. Default `'5s'`. */
  readonly lease?: Duration | undefined
  /** How long others wait for a living loader before one of them loads too. Default `'30s'`. */
  readonly loadTimeout?: Duration | undefined
}

export interface CacheOptions extends CacheSettings {
  /** The store's name in events, errors and logs. Default `'default'`. */
  readonly name?: string | undefined
  /** Default: the console. */
  readonly logger?: CacheLogger | undefined
  /** Receives `CacheHit` and `CacheMiss`. */
  readonly events?: CacheEvents | undefined
}

/** Options for storing a loader's result. */
export interface LoadOptions {
  /** Adds a random time up to this to the ttl, so that entries do not all expire together. */
  readonly jitter?: Duration | undefined
  /** Replaces the store's own `skipResults`. */
  readonly skipResults?: SkipResults | undefined
}

export interface RememberOptions extends LoadOptions {
  /** This long before the value expires, one caller reloads it while the rest get the old one. */
  readonly ahead?: Duration | undefined
  /** How long after a failed reload the next is tried. Default `'10s'`. */
  readonly lock?: Duration | undefined
}

export const loadShapes: Readonly<Record<keyof LoadOptions, Shape>> = {
  jitter: shape.duration(),
  skipResults: shape.union(shape.list(shape.anything()), shape.function()),
}

export const settingShapes: Readonly<Record<keyof CacheSettings, Shape>> = {
  prefix: shape.string(),
  classes: shape.list(
    shape.union(
      shape.class(),
      shape.object(
        {
          class: shape.class(),
          name: shape.string(),
          encode: shape.function(),
          decode: shape.function(),
        },
        ['class'],
      ),
    ),
  ),
  serializer: shape.methods('serialize', 'deserialize'),
  skipResults: loadShapes.skipResults,
  lease: shape.positiveDuration(),
  loadTimeout: shape.positiveDuration(),
}

export const optionsShape: Shape = shape.object({
  ...settingShapes,
  name: shape.string(),
  logger: shape.methods('warn'),
  events: shape.methods('dispatch', 'hasListeners'),
})

const storeMethods = shape.methods('get', 'set', 'delete', 'clear', 'swap')

export const storeShape: Shape = shape.custom(
  `${storeMethods.expected}, and a scope of 'request', 'process' or 'shared'`,
  (value) =>
    storeMethods.accepts(value) &&
    ['request', 'process', 'shared'].includes((value as CacheStore).scope),
)
