import { assertShape, MAX_TIMER_MS, parseDuration, shape, type Duration } from '@tenonjs/support'
import type { ShrinkablePool } from './pool-stats.js'

export interface FrequencyOptions {
  /** The time over which use is counted. Default `'10s'`. */
  readonly window?: Duration
  /** Fewer leases a second than this is low use. Default 5. */
  readonly threshold?: number
  /** The least time between two flushes. Default `'60s'`. */
  readonly interval?: Duration
}

const OPTIONS = shape.object({
  window: shape.positiveDuration(),
  threshold: shape.number({ min: 0 }),
  interval: shape.positiveDuration(),
})

/**
 * The default shrink policy: it flushes a pool that is little used. Also the token of the policy
 * that an application's pools get. One instance serves any number of pools.
 */
export class Frequency {
  readonly #windowMs: number
  readonly #threshold: number
  readonly #intervalMs: number

  constructor(options: FrequencyOptions = {}) {
    assertShape(OPTIONS, options, 'Frequency options')
    this.#windowMs = parseDuration(options.window ?? '10s')
    this.#threshold = options.threshold ?? 5
    this.#intervalMs = parseDuration(options.interval ?? '60s')
  }

  /** Starts to watch a pool, when it first connects. Returns a function that stops. */
  watch(pool: ShrinkablePool): () => void {
    let counted = pool.stats().leases
    let sinceFlush = 0
    return every(this.#windowMs, () => {
      const { leases } = pool.stats()
      const perSecond = ((leases - counted) * 1000) / this.#windowMs
      counted = leases
      sinceFlush += this.#windowMs
      if (perSecond >= this.#threshold || sinceFlush < this.#intervalMs) return
      sinceFlush = 0
      void pool.flush()
    })
  }
}

export interface ConstantFrequencyOptions {
  /** Default `'10s'`. */
  readonly interval?: Duration
}

/** A shrink policy that, each interval, closes one connection left unused for a whole interval. */
export class ConstantFrequency extends Frequency {
  readonly #interval: Duration

  constructor(options: ConstantFrequencyOptions = {}) {
    super()
    const allowed = shape.object({ interval: shape.positiveDuration() })
    assertShape(allowed, options, 'ConstantFrequency options')
    this.#interval = options.interval ?? '10s'
  }

  override watch(pool: ShrinkablePool): () => void {
    const idleFor = this.#interval
    return every(parseDuration(idleFor), () => void pool.flush({ idleFor, limit: 1 }))
  }
}

/** Repeats `work` without keeping the process alive. Returns a function that stops it. */
export function every(ms: number, work: () => void): () => void {
  const timer = setInterval(work, Math.min(ms, MAX_TIMER_MS)).unref()
  return () => clearInterval(timer)
}
