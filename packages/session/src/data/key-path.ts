import { TenonError } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'
import type { Path } from './values.js'

/** The place that a user's dot path names. */
export function keyPath(key: string, area: 'data' | 'input' = 'data'): Path {
  if (typeof key !== 'string' || key === '') {
    throw invalidArgument('a session key', 'a string that is not empty', key)
  }
  return key.includes('.') ? [area, ...key.split('.')] : [area, key]
}

export const keyPaths = (keys: readonly (string | readonly string[])[]): Path[] =>
  keys.flat().map((key) => keyPath(key))

export function invalidArgument(name: string, expected: string, value: unknown): TenonError {
  const summary = `${name} must be ${expected}, but is ${describeValue(value)}`
  return new TenonError('TENON_SESSION_INVALID_ARGUMENT', summary, { hint: `Pass ${expected}.` })
}
