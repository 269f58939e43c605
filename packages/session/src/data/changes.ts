import { isDeepStrictEqual } from 'node:util'
import { TenonError } from '@tenonjs/contracts'
import { deletePath, hasPath, isPlainObject, setPath } from '@tenonjs/support'
import { copyValue, isObject, isWithin, kindOf, valueAt, type Path, type Values } from './values.js'

/** Marks a value as flash data. The random stamp distinguishes two flashes of the same key. */
export interface Flash {
  readonly path: Path
  readonly stamp: string
}

export interface SessionState {
  readonly values: Values
  flashes: readonly Flash[]
}

/** One operation of a request, which can be replayed on a newer state. */
export type Change = { readonly path: Path; readonly value?: unknown } & (
  | {
      /** `put` makes flash data permanent and `edit` does not. `ensure` writes only if absent. */
      readonly kind: 'put' | 'edit' | 'ensure' | 'push' | 'increment' | 'forget'
    }
  | { readonly kind: 'flash' | 'expire'; readonly stamp: string }
  | { readonly kind: 'keep'; readonly stamp: string; readonly replaces: string }
)

/** The same change, sharing no object with the original. */
export const copyChange = (change: Change): Change => ({
  ...change,
  value: copyValue(change.value, change.path),
})

/** Applies a change, whose value becomes part of the state. If it throws, nothing has changed. */
export function applyChange(state: SessionState, change: Change): void {
  const { path, value } = change
  const { values } = state
  switch (change.kind) {
    case 'edit':
      return write(values, path, value)
    case 'ensure':
      return hasPath(values, path) ? undefined : write(values, path, value)
    case 'put':
      write(values, path, value)
      return unmark(state, path)
    case 'push':
      return push(values, path, value)
    case 'increment':
      return increment(values, path, value as number)
    case 'forget':
      return forget(state, path)
    case 'flash':
      write(values, path, value)
      unmark(state, path)
      return mark(state, path, change.stamp)
    case 'expire':
      return isMarked(state, change.stamp) ? forget(state, path) : undefined
    case 'keep':
      // A parallel request may have expired this flash already, or written something newer there.
      if (!hasPath(values, path)) write(values, path, value)
      else if (!isMarked(state, change.replaces)) return
      state.flashes = state.flashes.filter(({ stamp }) => stamp !== change.replaces)
      return mark(state, path, change.stamp)
  }
}

function write(values: Values, path: Path, value: unknown): void {
  for (let length = 2; length < path.length; length++) {
    const parent = valueAt(values, path.slice(0, length))
    if (!isObject(parent)) break
    if (!isPlainObject(parent) && !Array.isArray(parent)) {
      throw wrongType('write inside', parent, 'an object or a list')
    }
  }
  try {
    setPath(values, path, value)
  } catch (error) {
    if (!(error instanceof TenonError)) throw error
    // Its message quotes the key.
    throw new TenonError(error.code, 'cannot set that key in the session', {
      hint: 'A list takes only positions up to its length. A key cannot hold "__proto__", or nest over 100 deep.',
    })
  }
}

function push(values: Values, path: Path, value: unknown): void {
  const list = valueAt(values, path)
  if (list == null) write(values, path, [value])
  else if (Array.isArray(list)) list.push(value)
  else throw wrongType('push to', list, 'a list')
}

function increment(values: Values, path: Path, amount: number): void {
  const count = valueAt(values, path) ?? 0
  if (typeof count !== 'number') throw wrongType('increment', count, 'a number')
  write(values, path, count + amount)
}

function forget(state: SessionState, path: Path): void {
  deletePath(state.values, path)
  unmark(state, path)
}

const isMarked = (state: SessionState, stamp: string): boolean =>
  state.flashes.some((flash) => flash.stamp === stamp)

function mark(state: SessionState, path: Path, stamp: string): void {
  state.flashes = [...state.flashes, { path, stamp }]
}

function unmark(state: SessionState, path: Path): void {
  state.flashes = state.flashes.filter((flash) => !isWithin(flash.path, path))
}

function wrongType(action: string, found: unknown, wanted: string): TenonError {
  return new TenonError(
    'TENON_SESSION_WRONG_TYPE',
    `cannot ${action} a session value that is ${kindOf(found)}`,
    { hint: `Put ${wanted} there first, or use another key.` },
  )
}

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
