import { isPlainObject } from '@tenonjs/support'

/** Turns a plain object or a list into JSON, and leaves any other parameter as it is. */
export function jsonAsText(value: unknown): unknown {
  if (!isPlainObject(value) && !Array.isArray(value)) return value
  // SQLite would unescape half a surrogate pair into invalid UTF-8, at which libsql aborts.
  return JSON.stringify(value).replaceAll(/(\\\\)|\\ud[89a-f]../g, (_, slash) => slash ?? '\uFFFD')
}
