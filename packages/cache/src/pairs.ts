import { TenonError } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'

type Pair = readonly [key: string, value: unknown]

/** Values by key: an object, a Map or pairs. */
export type KeyedValues = Readonly<Record<string, unknown>> | Iterable<Pair>

export function pairsOf(values: KeyedValues): Pair[] {
  if (typeof values !== 'object' || values === null) throw notPairs(values)
  if (!(Symbol.iterator in values)) return Object.entries(values)
  const pairs = [...values]
  // Text would otherwise be taken apart: 'ab' as the key 'a' with the value 'b'.
  for (const pair of pairs) if (!Array.isArray(pair as unknown)) throw notPairs(pair)
  return pairs
}

function notPairs(found: unknown): TenonError {
  return new TenonError(
    'TENON_CACHE_INVALID_KEY',
    `expected cache keys with their values, but got ${describeValue(found)}`,
    { hint: "Pass an object, a Map or pairs, such as [['a', 1]]." },
  )
}
