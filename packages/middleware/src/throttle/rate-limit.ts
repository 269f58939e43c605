import { shape, type Duration, type Shape } from '@tenonjs/support'

/** At most `limit` hits in each `window`. A key's window opens with its first hit. */
export interface RateLimit {
  readonly limit: number
  readonly window: Duration
}

/** Where a key stands against a limit. */
export interface RateLimitStatus {
  /** After `hit`, whether that hit was within the limit. After `peek`, whether one more would be. */
  readonly allowed: boolean
  readonly limit: number
  readonly remaining: number
  /** Whole seconds until the window ends, as `Retry-After` takes them. */
  readonly resetSeconds: number
}

export const rateLimitKeys: Readonly<Record<keyof RateLimit, Shape>> = {
  limit: shape.integer({ min: 1 }),
  window: shape.positiveDuration(),
}

export function rateLimitHeaders(status: RateLimitStatus): Record<string, number> {
  return {
    'x-ratelimit-limit': status.limit,
    'x-ratelimit-remaining': status.remaining,
    'x-ratelimit-reset': status.resetSeconds,
  }
}
