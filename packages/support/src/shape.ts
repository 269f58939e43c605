import { TenonError, type StandardSchemaV1 } from '@tenonjs/contracts'
import { describeValue } from './describe-value.js'
import { durationToMs } from './duration.js'
import { nearestName } from './nearest-name.js'
import { sizeToBytes } from './size.js'
import { isClass, isPlainObject } from './value-kind.js'

type Path = readonly (string | number)[]

interface Issue {
  readonly message: string
  readonly path: Path
}

/** A description of valid settings. It is a Standard Schema that checks and never converts. */
export interface Shape extends StandardSchemaV1 {
  /** What fits, as a phrase: `a whole number`. */
  readonly expected: string
  /** Whether the value is of the right kind, whatever is inside it. */
  accepts(value: unknown): boolean
  issues(value: unknown, path: Path): Issue[]
}

const SECRET_KEY = /pass|secret|token|key|url|credential/i

function define<T>(
  expected: string,
  accepts: (value: unknown) => boolean,
  inside: (value: T, path: Path) => Issue[] = () => [],
): Shape {
  const issues = (value: unknown, path: Path): Issue[] => {
    if (accepts(value)) return inside(value as T, path)
    const hide = SECRET_KEY.test(String(path.at(-1))) && typeof value !== 'object'
    const actual = hide ? `a ${typeof value} that does not fit` : describeValue(value)
    return [{ path, message: `must be ${expected}, but is ${actual}` }]
  }
  const validate = (value: unknown): StandardSchemaV1.Result<unknown> => {
    const found = issues(value, [])
    return found.length > 0 ? { issues: found } : { value }
  }
  return { expected, accepts, issues, '~standard': { version: 1, vendor: 'tenon', validate } }
}

function describeRange(min: number, max: number): string {
  if (min > -Infinity) return max < Infinity ? ` from ${min} to ${max}` : ` from ${min} up`
  return max < Infinity ? ` up to ${max}` : ''
}

function number({ min = -Infinity, max = Infinity, integer = false } = {}): Shape {
  const isNumber = integer ? Number.isSafeInteger : Number.isFinite
  return define(
    `${integer ? 'a whole number' : 'a number'}${describeRange(min, max)}`,
    (value) => isNumber(value) && (value as number) >= min && (value as number) <= max,
  )
}

function object(keys: Readonly<Record<string, Shape>>, required: readonly string[] = []): Shape {
  const names = Object.keys(keys)
  const unknownKey = (key: string): string => {
    const nearest = nearestName(key, names)
    const advice = nearest ? `Did you mean "${nearest}"?` : `Valid keys: ${names.join(', ')}.`
    return `is not a known key. ${advice}`
  }
  return define<Record<string, unknown>>('an object', isPlainObject, (value, path) => [
    ...required
      .filter((key) => value[key] === undefined)
      .map((key) => ({ path: [...path, key], message: `is required: ${keys[key]?.expected}` })),
    ...Object.entries(value).flatMap(([key, item]) => {
      if (!Object.hasOwn(keys, key)) return [{ path: [...path, key], message: unknownKey(key) }]
      return item === undefined ? [] : keys[key]!.issues(item, [...path, key])
    }),
  ])
}

function union(...options: Shape[]): Shape {
  return define(
    options.map((option) => option.expected).join(' or '),
    (value) => options.some((option) => option.accepts(value)),
    (value, path) =>
      options
        .filter((option) => option.accepts(value))
        .map((option) => option.issues(value, path))
        .reduce((best, next) => (next.length < best.length ? next : best)),
  )
}

/** Builds the shapes that config sections and options are checked against. */
export const shape = {
  string: (): Shape => define('a string', (value) => typeof value === 'string'),
  boolean: (): Shape => define('true or false', (value) => typeof value === 'boolean'),
  number,
  integer: (range: { min?: number; max?: number } = {}): Shape =>
    number({ ...range, integer: true }),
  duration: (): Shape =>
    define("a duration with a unit, such as '30s'", (value) => durationToMs(value) !== undefined),
  /** For time limits and intervals, where zero would mean never or without pause. */
  positiveDuration: (): Shape =>
    define(
      "a duration above zero, with a unit, such as '30s'",
      (value) => (durationToMs(value) ?? 0) > 0,
    ),
  size: (): Shape =>
    define("a size, in bytes or such as '20mb'", (value) => sizeToBytes(value) !== undefined),
  function: (): Shape => define('a function', (value) => typeof value === 'function'),
  class: (): Shape => define('a class', isClass),
  /** An object, of any class, that has these methods. */
  methods: (...names: string[]): Shape =>
    define(`an object with ${names.join('() and ')}()`, (value) =>
      names.every((name) => typeof Reflect.get(Object(value) as object, name) === 'function'),
    ),
  anything: (): Shape => define('anything', () => true),
  oneOf: (...values: readonly (string | number | boolean | null)[]): Shape =>
    define(values.map((value) => JSON.stringify(value)).join(' or '), (value) =>
      (values as unknown[]).includes(value),
    ),
  /** Whatever passes `test`; `expected` names it in errors. */
  custom: (expected: string, test: (value: unknown) => boolean): Shape => define(expected, test),
  list: (item: Shape): Shape =>
    define<unknown[]>('a list', Array.isArray, (items, path) =>
      items.flatMap((value, index) => item.issues(value, [...path, index])),
    ),
  /** An object with any keys, whose values all have one shape. */
  record: (item: Shape): Shape =>
    define<object>('an object', isPlainObject, (items, path) =>
      Object.entries(items).flatMap(([key, value]) =>
        value === undefined ? [] : item.issues(value, [...path, key]),
      ),
    ),
  /** An object with only these keys. Each is optional unless it is listed in `required`. */
  object,
  union,
}

/**
 * Throws if `value` does not fit, listing every mistake. For options given to a constructor.
 * @param name What the value is, to name in the error: `'pool options'`.
 */
export function assertShape(expected: Shape, value: unknown, name: string): void {
  const issues = expected.issues(value, [])
  if (issues.length === 0) return
  throw new TenonError('TENON_INVALID_OPTIONS', `invalid ${name}`, {
    details: issues.map(({ path, message }) => `${path.join('.') || 'It'} ${message}`),
  })
}
