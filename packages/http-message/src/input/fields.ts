import { describeValue, getPath, isPlainObject } from '@tenonjs/support'
import { malformed } from '../http-error.js'
import { limitExceeded, type Limits } from './limits.js'

/** Input by name, nested as `a[b]` names say. */
export type Fields = Readonly<Record<string, unknown>>

const NESTED_NAME = /^([^[]+)\[((?:[^[\]]*\]\[)*[^[\]]*)\]$/
const POSITION = /^(?:0|[1-9]\d{0,14})$/

class FieldGroup extends Map<string, unknown> {
  nextPosition = 0

  put<T>(key: string, value: T): T {
    if (POSITION.test(key)) this.nextPosition = Math.max(this.nextPosition, Number(key) + 1)
    this.set(key === '' ? String(this.nextPosition++) : key, value)
    return value
  }
}

class RepeatedValues extends Array<unknown> {}

/** Nests fields by their names. A name that repeats gives a list; no value is ever dropped. */
export function nestFields(entries: Iterable<readonly [string, unknown]>, limits: Limits): Fields {
  const root = new FieldGroup()
  for (const [name, value] of entries) {
    const keys = keysOf(name, limits)
    const last = keys.pop()!
    let group = root
    for (const key of keys) {
      const child = group.get(key) ?? group.put(key, new FieldGroup())
      if (!(child instanceof FieldGroup)) throw conflict(name)
      group = child
    }
    const earlier = group.get(last)
    if (earlier instanceof FieldGroup) throw conflict(name)
    if (earlier instanceof RepeatedValues) earlier.push(value)
    else if (earlier !== undefined) group.set(last, RepeatedValues.of(earlier, value))
    else if (group === root) root.set(last, value)
    else group.put(last, value)
  }
  return toObject(root)
}

function keysOf(name: string, limits: Limits): string[] {
  const match = name.endsWith(']') ? NESTED_NAME.exec(name) : null
  const keys = match ? [match[1]!, ...match[2]!.split('][')] : [name]
  if (keys.length - 1 > limits.formDepth) throw limitExceeded('formDepth', limits)
  const reachesPrototype = keys.some(
    (key, at) => key === '__proto__' || (key === 'prototype' && keys[at - 1] === 'constructor'),
  )
  if (reachesPrototype) throw malformed(`The field name ${describeValue(name)} is not allowed`)
  return keys
}

function conflict(name: string): Error {
  return malformed(`The field ${describeValue(name)} is both a value and a group of fields`)
}

function toObject(group: FieldGroup): Fields {
  const fields: Record<string, unknown> = {}
  for (const [key, node] of group) {
    if (node instanceof FieldGroup) fields[key] = listIfGapless(toObject(node))
    else fields[key] = node instanceof RepeatedValues ? [...node] : node
  }
  return fields
}

/** Numeric keys may be ids (`seat[7]`), so only the keys 0, 1, 2… with no gap make a list. */
function listIfGapless(fields: Fields): unknown {
  const gapless = Object.keys(fields).every((key, position) => key === String(position))
  return gapless ? Object.values(fields) : fields
}

/** Whether a value holds fields of its own: it is a plain object or a list. */
export const isGroup = (value: unknown): value is Fields =>
  isPlainObject(value) || Array.isArray(value)

export function mergeFields(base: Fields, added: Fields): Fields {
  const merged = { ...base }
  for (const [key, value] of Object.entries(added)) {
    const other = getPath(base, [key])
    merged[key] =
      isGroup(other) && isGroup(value) ? listIfGapless(mergeFields(other, value)) : value
  }
  return merged
}

/** Looks `path` up as a literal key first (`hub.mode`), then as a dot path. */
export function lookUp(fields: Fields, path: string, fallback?: unknown): unknown {
  const value = Object.hasOwn(fields, path) ? fields[path] : getPath(fields, path)
  return value === undefined ? fallback : value
}
