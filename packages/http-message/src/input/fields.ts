import { describeValue, getPath, isPlainObject } from '@tenonjs/support'
import { malformed } from './input-errors.js'
import { limitExceeded, type Limits } from './limits.js'

/** Input by name, nested as `a[b]` names say. */
export type Fields = Readonly<Record<string, unknown>>

const NESTED_NAME = /^([^[]+)\[((?:[^[\]]*\]\[)*[^[\]]*)\]$/
const POSITION = /^(?:0|[1-9]\d{0,14})$/

class Branch extends Map<string, unknown> {
  nextPosition = 0

  put<T>(key: string, value: T): T {
    if (POSITION.test(key)) this.nextPosition = Math.max(this.nextPosition, Number(key) + 1)
    this.set(key === '' ? String(this.nextPosition++) : key, value)
    return value
  }
}

class Repeated extends Array<unknown> {}

/** Nests fields by their names. A name that repeats gives a list; no value is ever dropped. */
export function nestFields(entries: Iterable<readonly [string, unknown]>, limits: Limits): Fields {
  const root = new Branch()
  for (const [name, value] of entries) {
    const keys = keysOf(name, limits)
    const last = keys.pop()!
    let branch = root
    for (const key of keys) {
      const child = branch.get(key) ?? branch.put(key, new Branch())
      if (!(child instanceof Branch)) throw conflict(name)
      branch = child
    }
    const earlier = branch.get(last)
    if (earlier instanceof Branch) throw conflict(name)
    if (earlier instanceof Repeated) earlier.push(value)
    else if (earlier !== undefined) branch.set(last, Repeated.of(earlier, value))
    else if (branch === root) root.set(last, value)
    else branch.put(last, value)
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

function toObject(branch: Branch): Fields {
  const fields: Record<string, unknown> = {}
  for (const [key, node] of branch) {
    if (node instanceof Branch) fields[key] = listIfGapless(toObject(node))
    else fields[key] = node instanceof Repeated ? [...node] : node
  }
  return fields
}

/** Forms use numbers as ids too, so only a run from 0 is a list. */
function listIfGapless(fields: Fields): unknown {
  const gapless = Object.keys(fields).every((key, position) => key === String(position))
  return gapless ? Object.values(fields) : fields
}

const isGroup = (value: unknown): value is Fields => isPlainObject(value) || Array.isArray(value)

export function mergeFields(base: Fields, added: Fields): Fields {
  const merged = { ...base }
  for (const [key, value] of Object.entries(added)) {
    const other = getPath(base, [key])
    merged[key] =
      isGroup(other) && isGroup(value) ? listIfGapless(mergeFields(other, value)) : value
  }
  return merged
}

/** The value under a name that may itself hold dots, or else at that dot path. */
export function lookUp(fields: Fields, path: string, fallback?: unknown): unknown {
  const value = Object.hasOwn(fields, path) ? fields[path] : getPath(fields, path)
  return value === undefined ? fallback : value
}
