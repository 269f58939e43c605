import { TenonError } from '@tenonjs/contracts'
import { describeValue, isPlainObject } from '@tenonjs/support'

/** Everything that a session holds. */
export interface Values {
  data: Record<string, unknown>
  input?: Record<string, unknown>
  previousUrl?: string
  token?: string
}

/** A path into {@link Values}: `['data', 'cart', 'total']` for the user's key `cart.total`. */
export type Path = readonly string[]

const MAX_DEPTH = 100

export const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null

/** Unlike `getPath`, it takes `*` for an ordinary key. */
export function valueAt(values: Values, path: Path): unknown {
  let node: unknown = values
  for (const key of path) {
    if (!isObject(node) || !Object.prototype.propertyIsEnumerable.call(node, key)) return undefined
    node = (node as Record<string, unknown>)[key]
  }
  return node
}

export const isWithin = (path: Path, outer: Path): boolean =>
  outer.every((segment, position) => path[position] === segment)

export const nameOf = (path: Path): string => describeValue(path.slice(1).join('.'))

/** A deep copy. It throws on anything that would not come back from a store as it went in. */
export function copyValue<T>(value: T, path: Path): T {
  return copy(value, [...path]) as T
}

export function isStorable(value: unknown): boolean {
  try {
    copy(value, [])
    return true
  } catch {
    return false
  }
}

function copy(value: unknown, path: string[]): unknown {
  if (path.length > MAX_DEPTH) {
    throw unstorable(path, `it is circular, or nested more than ${MAX_DEPTH} deep`)
  }
  if (!isObject(value) && typeof value !== 'function' && typeof value !== 'symbol') return value
  if (isPlainObject(value)) {
    const result: Record<string, unknown> = {}
    for (const key of Object.keys(value)) result[key] = copyItem(value[key], key, path)
    return result
  }
  const item = (each: unknown, position: number): unknown => copyItem(each, `${position}`, path)
  if (Array.isArray(value)) return Array.from(value, item)
  switch (Object.getPrototypeOf(value)) {
    case Date.prototype:
      return new Date((value as Date).getTime())
    case Set.prototype:
      return new Set(Array.from(value as Set<unknown>, item))
    case Map.prototype:
      return new Map(Array.from(value as Map<unknown, unknown>, item) as [unknown, unknown][])
    default:
      throw unstorable(path, `it is ${describeValue(value)}`)
  }
}

function copyItem(value: unknown, key: string, path: string[]): unknown {
  path.push(key)
  if (key === '__proto__') throw unstorable(path, 'no key can be "__proto__"')
  const result = copy(value, path)
  path.pop()
  return result
}

function unstorable(path: Path, reason: string): TenonError {
  const summary = `cannot keep ${nameOf(path)} in the session: ${reason}`
  return new TenonError('TENON_SESSION_UNSTORABLE', summary, {
    hint: 'Store plain objects, lists, strings, numbers, booleans, null, BigInt, Date, Map or Set.',
  })
}

/** Converts a user's dot path to a {@link Path}. */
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
