import { parseDuration, type Duration } from '@tenonjs/support'

/** How long an entry lives. `'0s'` stores nothing. */
export type Ttl = Duration | 'forever'

const MAX_REMEMBERED = 100

// Every hit checks its ttl, and a program has few distinct ones.
const parsed = new Map<Ttl, number>()

/** Milliseconds, or `Infinity`. */
export function parseTtl(ttl: Ttl): number {
  let ms = parsed.get(ttl)
  if (ms === undefined) {
    ms = ttl === 'forever' ? Infinity : parseDuration(ttl, 'the cache ttl')
    if (parsed.size === MAX_REMEMBERED) parsed.clear()
    parsed.set(ttl, ms)
  }
  return ms
}
