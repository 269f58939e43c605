import { TenonError } from '@tenonjs/contracts'
import { backOff } from './backoff.js'

const LIMIT_MS = 10_000
const LONGEST_PAUSE_MS = 16

/** Repeats `attempt` while it gives `undefined`, which means that a rival wrote first. */
export async function untilUncontended<T>(
  key: string,
  attempt: () => Promise<T | undefined>,
): Promise<T> {
  const deadline = performance.now() + LIMIT_MS
  for (let tries = 0; ; tries++) {
    const result = await attempt()
    if (result !== undefined) return result
    if (tries === 0) continue
    if (performance.now() > deadline) break
    await backOff(tries, LONGEST_PAUSE_MS)
  }
  throw new TenonError(
    'TENON_CACHE_CONTENDED',
    `other writers kept ${JSON.stringify(key.slice(0, 200))} busy for ${LIMIT_MS / 1000}s`,
    { hint: 'Nothing was written. Try again, or spread the writes over several keys.' },
  )
}
