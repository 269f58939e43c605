import { shape, type Shape } from '@tenonjs/support'
import { rateLimitKeys, type RateLimit } from './rate-limit.js'

/** The `throttle` config section. `limit` and `window` hold for a use that states none. */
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
