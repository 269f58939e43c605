import { isDeepStrictEqual } from 'node:util'
import { isPlainObject } from '@tenonjs/support'
import { copyChange, type Change } from './change.js'
import type { Path } from './values.js'

/**
 * The narrowest changes that turn `before` into `after`. A list that did more than grow is
 * written whole, since a parallel request may have moved its items.
 */
export function changesBetween(before: unknown, after: unknown, path: Path): Change[] {
  if (isSame(before, after)) return []
  if (isPlainObject(before) && isPlainObject(after)) {
    return [...new Set([...Object.keys(before), ...Object.keys(after)])].flatMap((key) => {
      const inner = [...path, key]
      if (!Object.hasOwn(after, key)) return [{ kind: 'forget', path: inner }]
      if (Object.hasOwn(before, key)) return changesBetween(before[key], after[key], inner)
      return [copyChange({ kind: 'edit', path: inner, value: after[key] })]
    })
  }
  if (
    Array.isArray(before) &&
    Array.isArray(after) &&
    isSame(before, after.slice(0, before.length))
  ) {
    const added = after.slice(before.length)
    return Array.from(added, (value: unknown) => copyChange({ kind: 'push', path, value }))
  }
  return [copyChange({ kind: 'edit', path, value: after })]
}

/** Whether `after` would be stored as `before` is. It recurses no deeper than `before` goes. */
function isSame(before: unknown, after: unknown): boolean {
  if (typeof before !== 'object' || before === null) return Object.is(before, after)
  if (Array.isArray(before)) {
    if (!Array.isArray(after) || before.length !== after.length) return false
    return before.every((item, position) => isSame(item, after[position]))
  }
  if (before instanceof Date) return after instanceof Date && Object.is(+before, +after)
  if (!isPlainObject(before)) return isDeepStrictEqual(before, after)
  if (!isPlainObject(after)) return false
  const keys = Object.keys(before)
  if (keys.length !== Object.keys(after).length) return false
  return keys.every((key) => Object.hasOwn(after, key) && isSame(before[key], after[key]))
}
