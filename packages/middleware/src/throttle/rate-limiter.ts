import { hash } from 'node:crypto'
import { TenonError, type Logger } from '@tenonjs/contracts'
import { HttpError } from '@tenonjs/http-message'
import { assertShape, parseDuration, shape } from '@tenonjs/support'
import { describeType } from '../describe-type.js'
import {
  limiterKeys,
  rateLimitKeys,
  throttleDefaults,
  type RateLimit,
  type ThrottleConfig,
} from './throttle-config.js'
import {
  FallbackStore,
  MemoryThrottleStore,
  type ThrottleCount,
  type ThrottleStore,
} from './throttle-store.js'

/** A key's usage of a limit. */
export interface RateLimitStatus {
  /** After `hit`, whether that hit was within the limit. After `peek`, whether one more would be. */
  readonly allowed: boolean
  readonly limit: number
  readonly remaining: number
  /** Whole seconds until the window ends, as `Retry-After` takes them. */
  readonly resetSeconds: number
}

export interface RateLimiterOptions extends Pick<ThrottleConfig, 'maxKeys' | 'onStoreError'> {
  /** By default, this process's memory. */
  readonly store?: ThrottleStore | undefined
  /** Is told when the store fails and when it works again. */
  readonly logger?: Pick<Logger, 'info' | 'warn'> | undefined
}

const optionsShape = shape.object({
  ...limiterKeys,
  store: shape.anything(),
  logger: shape.anything(),
})
const ruleShape = shape.object(rateLimitKeys, ['limit', 'window'])
const costShape = shape.integer({ min: 1 })
const checkShape = shape.function()

/** Counts hits by key in fixed windows. A key is any text; give each purpose its own prefix. */
export class RateLimiter {
  readonly #store: ThrottleStore

  constructor(options: RateLimiterOptions = {}) {
    assertShape(optionsShape, options, 'rate limiter options')
    const memory = new MemoryThrottleStore(options.maxKeys ?? throttleDefaults.maxKeys)
    const fallback = options.onStoreError === 'refuse' ? undefined : memory
    this.#store = options.store
      ? new FallbackStore(options.store, fallback, options.logger)
      : memory
  }

  /** Counts a hit, or `cost` of them. Hits over the limit count too, but never extend the window. */
  async hit(key: string, rule: RateLimit, cost = 1): Promise<RateLimitStatus> {
    assertShape(ruleShape, rule, 'rate limit')
    assertShape(costShape, cost, 'rate limit cost')
    const counted = await this.#store.increment(digest(key), cost, parseDuration(rule.window))
    return toStatus(counted, rule, counted.count <= rule.limit)
  }

  /**
   * Like `hit`, but over the limit it throws an `HttpError` with `Retry-After`.
   * @throws 429 Too many requests.
   */
  async enforce(key: string, rule: RateLimit, cost = 1): Promise<RateLimitStatus> {
    return assertAllowed(await this.hit(key, rule, cost), rule)
  }

  /**
   * Limits failures, such as wrong passwords. A falsy result of `check` counts as a hit, and any
   * other forgets the key's hits. Over the limit it throws as `enforce` does, whatever the result.
   * @throws 429 Too many attempts.
   */
  async attempt<T>(key: string, rule: RateLimit, check: () => T): Promise<Awaited<T>> {
    assertShape(checkShape, check, 'check for attempt()')
    assertAllowed(await this.peek(key, rule), rule)
    const result = await check()
    // Concurrent attempts all pass the check above, so check again before revealing the result.
    assertAllowed(await (result ? this.peek(key, rule) : this.hit(key, rule)), rule)
    if (result) await this.reset(key)
    return result
  }

  /** Reads a key's usage without counting a hit. */
  async peek(key: string, rule: RateLimit): Promise<RateLimitStatus> {
    assertShape(ruleShape, rule, 'rate limit')
    const counted = await this.#store.get(digest(key))
    return toStatus(counted, rule, (counted?.count ?? 0) < rule.limit)
  }

  /** Forgets a key's hits. */
  async reset(key: string): Promise<void> {
    await this.#store.delete(digest(key))
  }
}

export function rateLimitHeaders(status: RateLimitStatus): Record<string, number> {
  return {
    'x-ratelimit-limit': status.limit,
    'x-ratelimit-remaining': status.remaining,
    'x-ratelimit-reset': status.resetSeconds,
  }
}

function assertAllowed(status: RateLimitStatus, rule: RateLimit): RateLimitStatus {
  if (status.allowed) return status
  throw new HttpError(429, undefined, {
    code: 'TENON_TOO_MANY_REQUESTS',
    headers: { ...rateLimitHeaders(status), 'retry-after': status.resetSeconds },
    hint: `The limit is ${rule.limit} in ${rule.window}. Try again in ${status.resetSeconds}s.`,
  })
}

/** Keys hold user input. Hashing bounds their size, and keeps them out of the store and its errors. */
function digest(key: string): string {
  if (typeof key === 'string') return hash('sha256', key, 'base64url')
  throw new TenonError('TENON_INVALID_THROTTLE_KEY', `a rate limit's key is ${describeType(key)}`, {
    hint: 'Give text, such as `login:${email}`.',
  })
}

function toStatus(
  counted: ThrottleCount | undefined,
  { limit }: RateLimit,
  allowed: boolean,
): RateLimitStatus {
  if (!counted) return { allowed, limit, remaining: limit, resetSeconds: 0 }
  const remaining = Math.max(0, limit - counted.count)
  return { allowed, limit, remaining, resetSeconds: Math.max(1, Math.ceil(counted.msLeft / 1000)) }
}
