import { isToken } from '@tenonjs/contracts'
import { shape, type Duration, type Shape } from '@tenonjs/support'
import type { Driver } from '@tenonjs/support/component'
import type { ThrottleStore } from './throttle-store.js'

/** At most `limit` hits in each `window`. A key's window opens with its first hit. */
export interface RateLimit {
  readonly limit: number
  readonly window: Duration
}

/** The `throttle` config section. `limit` and `window` are the defaults for `'throttle'`. */
export interface ThrottleConfig extends Partial<RateLimit> {
  /** `'memory'`, `'redis'` to share the counts between processes, or a name from `drivers`. */
  readonly driver?: 'memory' | 'redis' | (string & {})
  /** Custom drivers by name: classes, tokens, or functions that return a store. */
  readonly drivers?: Readonly<Record<string, Driver<ThrottleStore>>>
  /** The limit for one call to a custom driver. Redis connections have their own. */
  readonly timeout?: Duration
  /** The most keys that one process keeps in memory. */
  readonly maxKeys?: number
  /** The name of the Redis connection, if not the default one. */
  readonly connection?: string
  /** Goes before each Redis key. */
  readonly prefix?: string
  /** While the store fails: count in each process's `'memory'`, or `'refuse'` with 503. */
  readonly onStoreError?: 'memory' | 'refuse'
}

export const throttleDefaults = {
  driver: 'memory',
  limit: 60,
  window: '1m',
  maxKeys: 100_000,
  prefix: 'throttle:',
  onStoreError: 'memory',
  timeout: '2s',
} satisfies ThrottleConfig

export const rateLimitKeys: Readonly<Record<keyof RateLimit, Shape>> = {
  limit: shape.integer({ min: 1 }),
  window: shape.positiveDuration(),
}

export const limiterKeys: Readonly<Record<string, Shape>> = {
  maxKeys: shape.integer({ min: 1 }),
  onStoreError: shape.oneOf('memory', 'refuse'),
}

export const BUILT_IN_DRIVERS: readonly string[] = ['memory', 'redis']

const throttleShape = (config: ThrottleConfig | undefined): Shape =>
  shape.object({
    ...rateLimitKeys,
    ...limiterKeys,
    driver: shape.oneOf(...BUILT_IN_DRIVERS, ...Object.keys(config?.drivers ?? {})),
    drivers: shape.record(
      shape.custom(
        'a class, a token or a function',
        (one) => typeof one === 'function' || isToken(one),
      ),
    ),
    timeout: shape.positiveDuration(),
    connection: shape.string(),
    prefix: shape.string(),
  })

/** The valid values of `driver` depend on `drivers`, so the shape is built for the given config. */
export const throttleSchema: Pick<Shape, '~standard'> = {
  '~standard': {
    version: 1,
    vendor: 'tenon',
    validate: (value) => throttleShape(value as ThrottleConfig)['~standard'].validate(value),
  },
}
