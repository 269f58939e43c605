import { parseDuration, shape, type Duration, type Shape } from '@tenonjs/support'
import { SharedState } from './call.js'

/** Limits retries to a share of the calls, so that they cannot multiply the load on what is failing. */
export interface BudgetOptions {
  /** Retries allowed for each call. Default 0.2. */
  readonly ratio?: number | undefined
  /** Retries allowed besides, so that a rare call can still be retried. Default 1. */
  readonly minPerSecond?: number | undefined
  /** How long calls and retries count. Default `'10s'`. */
  readonly window?: Duration | undefined
}

export const budgetShape: Shape = shape.object({
  ratio: shape.number({ min: 0 }),
  minPerSecond: shape.number({ min: 0 }),
  window: shape.positiveDuration(),
})

const BUCKETS = 10

interface Bucket {
  readonly startedAt: number
  calls: number
  retries: number
}

const ledgers = new SharedState<Bucket[]>()

/** Counts a call. The function that it returns takes one retry from the budget, if there is one. */
export function deposit(key: string, options: BudgetOptions): () => boolean {
  const { ratio = 0.2, minPerSecond = 1, window = '10s' } = options
  const windowMs = parseDuration(window)
  const buckets = ledgers.get(`${windowMs}:${key}`, () => [])
  const currentBucket = (): Bucket => {
    const now = performance.now()
    while (buckets[0] && now - buckets[0].startedAt >= windowMs) buckets.shift()
    const last = buckets.at(-1)
    if (last && now - last.startedAt < windowMs / BUCKETS) return last
    buckets.push({ startedAt: now, calls: 0, retries: 0 })
    return buckets.at(-1)!
  }
  currentBucket().calls++
  return () => {
    const bucket = currentBucket()
    const total = (count: 'calls' | 'retries'): number =>
      buckets.reduce((sum, one) => sum + one[count], 0)
    const allowed = total('calls') * ratio + (minPerSecond * windowMs) / 1000
    if (total('retries') + 1 > allowed) return false
    bucket.retries++
    return true
  }
}
