import { Context } from '@tenonjs/context'
import { token } from '@tenonjs/contracts'
import DataLoader from 'dataloader'

const MAX_BATCH = 1000

/**
 * Gives a function whose calls in one turn become one call of `load`. It remembers each key for
 * the rest of the request, and shares nothing between requests.
 *
 * @param load Returns a value for each key, in their order.
 */
export function loader<Key, Value>(
  load: (keys: readonly Key[]) => PromiseLike<readonly Value[]>,
): (key: Key) => Promise<Value> {
  const own = token<DataLoader<Key, Value>>('a loader')
  return (key) =>
    Context.getOrSet(own, () => new DataLoader(load, { maxBatchSize: MAX_BATCH })).load(key)
}
