import { TenonError } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'

const BATCH_SIZE = 200

/** Maps a list, with a bounded number of calls in flight. */
export async function inBatches<T, R>(
  items: readonly T[],
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  if (!Array.isArray(items as unknown)) {
    throw new TenonError(
      'TENON_CACHE_INVALID_KEY',
      `expected a list of cache keys, but got ${describeValue(items)}`,
      { hint: "Pass an array, such as ['a', 'b']." },
    )
  }
  const results: R[] = []
  for (let start = 0; start < items.length; start += BATCH_SIZE) {
    results.push(...(await Promise.all(items.slice(start, start + BATCH_SIZE).map(work))))
  }
  return results
}
