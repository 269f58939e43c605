import { shape, type Duration, type Shape } from '@tenonjs/support'

/** At most `limit` hits in each `window`. A key's window opens with its first hit. */
export interface RateLimit {
  readonly limit: number
  readonly window: Duration
}

/** The `throttle` config section. `limit` and `window` are the defaults for `'throttle'`. */
export interface ThrottleConfig extends Partial<RateLimit> {
  /** `'memory'`, or `'redis'` to share the counts between processes. */
  readonly driver?: 'memory' | 'redis' | (string & {})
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
} satisfies ThrottleConfig

export const rateLimitKeys: Readonly<Record<keyof RateLimit, Shape>> = {
  limit: shape.integer({ min: 1 }),
  window: shape.positiveDuration(),
}

export const limiterKeys: Readonly<Record<string, Shape>> = {
  maxKeys: shape.integer({ min: 1 }),
  onStoreError: shape.oneOf('memory', 'refuse'),
}

export const throttleShape: Shape = shape.object({
  ...rateLimitKeys,
  ...limiterKeys,
  driver: shape.oneOf('memory', 'redis'),
  connection: shape.string(),
  prefix: shape.string(),
})
