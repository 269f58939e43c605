import { setTimeout as sleep } from 'node:timers/promises'
import { TenonError } from '@tenonjs/contracts'
import { describeType, entryError } from './errors.js'

const LONGEST_PAUSE_MS = 100
const CONFLICT_PAUSE_MS = 16
const CONFLICT_LIMIT_MS = 10_000
const BATCH_SIZE = 200

/** Exponential backoff with jitter. */
export function backOff(attempt: number, limitMs = LONGEST_PAUSE_MS): Promise<void> {
  const pause = Math.min(2 ** attempt, LONGEST_PAUSE_MS, limitMs)
  return sleep(pause * (0.5 + Math.random() / 2))
}

/** Repeats a compare-and-swap `attempt` while it gives `undefined`: another writer came first. */
export async function retryOnConflict<T>(
  key: string,
  attempt: () => Promise<T | undefined>,
): Promise<T> {
  const deadline = performance.now() + CONFLICT_LIMIT_MS
  for (let tries = 0; ; tries++) {
    const result = await attempt()
    if (result !== undefined) return result
    if (tries === 0) continue
    if (performance.now() > deadline) break
    await backOff(tries, CONFLICT_PAUSE_MS)
  }
  throw contended(key)
}

export function contended(key?: string): TenonError {
  const summary = `other writers kept a cache entry busy for ${CONFLICT_LIMIT_MS / 1000}s`
  const hint = 'Nothing was written. Try again, or spread the writes over several keys.'
  return entryError('TENON_CACHE_CONTENDED', summary, key, { hint })
}

/** Maps a list, with a bounded number of calls in flight. */
export async function inBatches<T, R>(
  items: readonly T[],
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  if (!Array.isArray(items as unknown)) {
    throw new TenonError(
      'TENON_CACHE_INVALID_KEY',
      `expected a list of cache keys, but got ${describeType(items)}`,
      { hint: "Pass an array, such as ['a', 'b']." },
    )
  }
  const results: R[] = []
  for (let start = 0; start < items.length; start += BATCH_SIZE) {
    results.push(...(await Promise.all(items.slice(start, start + BATCH_SIZE).map(work))))
  }
  return results
}

/** Runs `work` for each item in turn, even after one fails, and then throws the first failure. */
export async function runAll<T>(
  items: readonly T[],
  work: (item: T) => Promise<unknown>,
): Promise<void> {
  const failures: unknown[] = []
  for (const item of items) {
    try {
      await work(item)
    } catch (error) {
      failures.push(error)
    }
  }
  if (failures.length > 0) throw failures[0]
}
