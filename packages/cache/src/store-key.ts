import { TenonError } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'

// UTF-8 turns every lone surrogate into U+FFFD, which would make different keys one.
const SUSPECT = /[\ud800-\udfff\ufffd]/
const LOSSY = /[\p{Surrogate}\ufffd]/gu

/** The key that the store sees. */
export function storeKey(prefix: string, key: string): string {
  if (typeof key !== 'string') {
    throw new TenonError(
      'TENON_CACHE_INVALID_KEY',
      `a cache key must be a string, but is ${describeValue(key)}`,
      { hint: 'Build it as text, such as `user:${id}`.' },
    )
  }
  if (!SUSPECT.test(key)) return prefix + key
  return prefix + key.replaceAll(LOSSY, (unit) => `\ufffd${unit.charCodeAt(0).toString(16)}`)
}
