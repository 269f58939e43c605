import type { Class, DeclaredType, StandardSchemaV1 } from '@tenonjs/contracts'
import { validateInput, ValidationError } from '@tenonjs/http-message'
import { isClass, isPlainObject } from '@tenonjs/support'

/** `String`, `Number`, `Boolean`, `BigInt`, an enum, or a list of the allowed values. */
export type ValueType =
  | StringConstructor
  | NumberConstructor
  | BooleanConstructor
  | BigIntConstructor
  | readonly (string | number)[]
  | Readonly<Record<string, string | number>>

export interface Conversion {
  /** What fits, as a phrase: `a number`. */
  readonly expected: string
  /** @returns `undefined` if the value does not fit. */
  readonly convert: (value: unknown) => unknown
}

const DECIMAL = /^-?\d+(?:\.\d+)?$/
// Parsing a bigint takes more than linear time.
const INTEGER = /^-?\d{1,256}$/

const PRIMITIVES = new Map<unknown, DeclaredType>([
  [String, 'string'],
  [Number, 'number'],
  [Boolean, 'boolean'],
  [BigInt, 'bigint'],
])

function toNumber(value: unknown): number | undefined {
  const number = typeof value === 'string' && DECIMAL.test(value) ? Number(value) : value
  if (typeof number !== 'number' || !(Math.abs(number) <= Number.MAX_SAFE_INTEGER)) return undefined
  return number === 0 ? 0 : number
}

function toBigInt(value: unknown): bigint | undefined {
  const exact = typeof value === 'string' ? INTEGER.test(value) : Number.isSafeInteger(value)
  return exact ? BigInt(value as string | number) : undefined
}

function lookUp(expected: string, entries: (readonly [unknown, unknown])[]): Conversion {
  const values = new Map(entries)
  return { expected, convert: (value) => values.get(value) }
}

const CONVERSIONS: Record<Extract<DeclaredType, string>, Conversion> = {
  string: { expected: 'text', convert: (value) => (typeof value === 'string' ? value : undefined) },
  number: { expected: 'a number', convert: toNumber },
  bigint: { expected: 'a whole number', convert: toBigInt },
  boolean: lookUp('true or false', [
    ...[true, 'true', '1'].map((value) => [value, true] as const),
    ...[false, 'false', '0'].map((value) => [value, false] as const),
  ]),
}

/** A repeatable field that was sent only once is parsed as text, not as a list. */
const TO_LIST: Conversion = {
  expected: 'a list',
  convert: (value) =>
    typeof value === 'string' ? [value] : Array.isArray(value) ? value : undefined,
}

export function conversionFor(type: DeclaredType | 'list'): Conversion {
  if (type === 'list') return TO_LIST
  if (typeof type === 'string') return CONVERSIONS[type]
  return lookUp(`one of ${type.join(', ')}`, [
    ...type.map((member) => [String(member), member] as const),
    ...type.map((member) => [member, member] as const),
  ])
}

/** What a {@link ValueType} stands for; `undefined` for anything else. */
export function declaredTypeOf(type: unknown): DeclaredType | undefined {
  const members: unknown = isPlainObject(type) ? enumMembers(type) : type
  if (!Array.isArray(members)) return PRIMITIVES.get(type)
  const valid = members.every((member) => typeof member === 'string' || typeof member === 'number')
  return valid && members.length > 0 ? members : undefined
}

function enumMembers(type: Record<string, unknown>): unknown[] {
  // A numeric enum also maps each number back to its name.
  const isReverse = (key: string, value: unknown): boolean => {
    const forward = typeof value === 'string' ? type[value] : undefined
    return typeof forward === 'number' && String(forward) === key
  }
  return Object.entries(type)
    .filter(([key, value]) => !isReverse(key, value))
    .map(([, value]) => value)
}

/** Whether decorator metadata says nothing: there is none, or the type does not exist at run time. */
export function isErased(type: unknown): boolean {
  return type === undefined || type === Object || type === Function
}

/** Whether a recorded type is a class that is not built in, as `Object`, `Array` and `Buffer` are. */
export function isUserClass(type: unknown): type is Class {
  return isClass(type) && Reflect.get(globalThis, type.name) !== type
}

/** Makes a function that validates with `schema`, and throws `toError(error)` if that fails. */
export function validator(
  schema: StandardSchemaV1,
  toError: (error: ValidationError) => Error,
): (value: unknown) => unknown {
  const rethrow = (error: unknown): never => {
    throw error instanceof ValidationError ? toError(error) : error
  }
  return (value) => {
    try {
      const result = validateInput(schema, value)
      return result instanceof Promise ? result.catch(rethrow) : result
    } catch (error) {
      return rethrow(error)
    }
  }
}
