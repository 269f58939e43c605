import { isPlainObject } from '@tenonjs/support'

/** Turns a plain object or a list into JSON, and leaves any other parameter as it is. */
export function jsonAsText(value: unknown): unknown {
  return isPlainObject(value) || Array.isArray(value) ? JSON.stringify(value) : value
}
