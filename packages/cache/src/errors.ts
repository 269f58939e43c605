import { TenonError, type ErrorCode, type TenonErrorOptions } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'

/**
 * An error about one entry. A key can hold an id or a token, so it stays out of the message. Code
 * can read it as `cacheKey`, which is not enumerable, so that no logger writes it.
 */
export function entryError(
  code: ErrorCode,
  summary: string,
  key: string | undefined,
  options: TenonErrorOptions,
): TenonError {
  return Object.defineProperty(new TenonError(code, summary, options), 'cacheKey', { value: key })
}

/** Like `describeValue`, but it never quotes the value. */
export function describeType(value: unknown): string {
  const quoted = ['string', 'number', 'bigint', 'boolean', 'symbol'].includes(typeof value)
  return quoted ? `a ${typeof value}` : describeValue(value)
}
