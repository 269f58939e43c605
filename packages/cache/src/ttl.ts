import { parseDuration, type Duration } from '@tenonjs/support'

/** How long an entry lives. `'0s'` stores nothing. */
export type Ttl = Duration | 'forever'

/** Milliseconds, or `Infinity`. */
export function parseTtl(ttl: Ttl): number {
  return ttl === 'forever' ? Infinity : parseDuration(ttl, 'the cache ttl')
}
