import { TenonError } from '@tenonjs/contracts'
import { describeValue, isPlainObject } from '@tenonjs/support'

const MODE = Symbol.for('tenon.merge')

type Mode = 'append' | 'replace'

function mark<T extends object>(value: T, mode: Mode): T {
  const isList = Array.isArray(value)
  if (!isList && !(mode === 'replace' && isPlainObject(value))) {
    throw new TenonError('TENON_INVALID_CONFIG', `${mode}() was given ${describeValue(value)}`, {
      hint: `Give it a list${mode === 'replace' ? ' or an object' : ''}.`,
    })
  }
  return Object.defineProperty((isList ? [...value] : { ...value }) as T, MODE, { value: mode })
}

/** Adds these items to the list that a key already has. */
export function append<T>(items: readonly T[]): T[] {
  return mark(items as T[], 'append')
}

/** Puts this list or object in place of what a key already has, with no merging. */
export function replace<T extends object>(value: T): T {
  return mark(value, 'replace')
}

export function mergeMode(value: unknown): Mode | undefined {
  return (value as { [MODE]?: Mode } | null | undefined)?.[MODE]
}
