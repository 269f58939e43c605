import { assertShape, parseDuration, shape, type Duration } from '@tenonjs/support'
import { Frequency } from './frequency.js'
import { every } from './every.js'
import type { ShrinkablePool } from './pool-stats.js'

export interface ConstantFrequencyOptions {
  /** Default `'10s'`. */
  readonly interval?: Duration
}

/** A shrink policy that, each interval, closes one connection left unused for a whole interval. */
export class ConstantFrequency extends Frequency {
  readonly #interval: Duration

  constructor(options: ConstantFrequencyOptions = {}) {
    super()
    assertShape(
      shape.object({ interval: shape.positiveDuration() }),
      options,
      'ConstantFrequency options',
    )
    this.#interval = options.interval ?? '10s'
  }

  override watch(pool: ShrinkablePool): () => void {
    const idleFor = this.#interval
    return every(parseDuration(idleFor), () => void pool.flush({ idleFor, limit: 1 }))
  }
}
