import { parseDuration, type Duration } from '../duration.js'
import { shape, type Shape } from '../shape.js'

export interface BackoffOptions {
  /** The first wait. Default `'100ms'`. */
  readonly delay?: Duration | undefined
  /** Multiplies the wait after each retry; 1 keeps it flat. Default 2. */
  readonly factor?: number | undefined
  /** The longest wait, before jitter. Default `'30s'`, or `delay` if that is longer. */
  readonly max?: Duration | undefined
  /** The share of the wait that may be added at random, to spread callers out. Default 0.25. */
  readonly jitter?: number | undefined
}

export const backoffShape: Shape = shape.union(
  shape.duration(),
  shape.object({
    delay: shape.duration(),
    factor: shape.number({ min: 1 }),
    max: shape.duration(),
    jitter: shape.number({ min: 0, max: 1 }),
  }),
)

/** The wait after the attempt of this number, in milliseconds. */
export function backoffMs(backoff: Duration | BackoffOptions, attempt: number): number {
  const options = typeof backoff === 'string' ? { delay: backoff } : backoff
  const { delay = '100ms', factor = 2, max, jitter = 0.25 } = options
  const first = parseDuration(delay)
  const longest = max === undefined ? Math.max(first, 30_000) : parseDuration(max)
  // Zero times an overflowed power is NaN.
  const wait = first === 0 ? 0 : Math.min(first * factor ** (attempt - 1), longest)
  return Math.round(wait * (1 + Math.random() * jitter))
}
