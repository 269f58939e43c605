import { messageOf, TenonError } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'

/** An iterator may be endless. */
const MAX_ITERATOR_ITEMS = 1_000_000

// By tag, because `instanceof Headers` would load fetch.
const KEYED = new Set(['Map', 'Headers', 'URLSearchParams', 'FormData'])
const OPAQUE = new Set([
  'Promise',
  'WeakMap',
  'WeakSet',
  'WeakRef',
  'ArrayBuffer',
  'SharedArrayBuffer',
  'DataView',
])

/** Like `JSON.stringify`, but a Map, a Set and the like give their contents and never `{}`. */
export function jsonText(data: unknown): string {
  try {
    const text = JSON.stringify(data ?? null) as string | undefined
    if (text === undefined) throw new TypeError('It has no JSON form.')
    // A replacer is several times slower, so it runs only where something may have been lost.
    return text.includes('{}') && mayLoseData(data) ? JSON.stringify(data, replacer) : text
  } catch (cause) {
    throw new TenonError('TENON_INVALID_RESPONSE', `cannot send ${describeValue(data)} as JSON`, {
      details: [messageOf(cause)],
      hint: 'Send plain data: await promises, turn a bigint into a string, remove cycles, or give a class toJSON().',
      cause,
    })
  }
}

function mayLoseData(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || value instanceof Date) return false
  if (typeof (value as { toJSON?: unknown }).toJSON === 'function') return true
  if (Array.isArray(value)) return value.some(mayLoseData)
  const fields = Object.values(value)
  return fields.length === 0 ? value.constructor !== Object : fields.some(mayLoseData)
}

function replacer(key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value
  if (Object.keys(value).length > 0) return value
  const tag = Object.prototype.toString.call(value).slice(8, -1)
  if (value instanceof Map || KEYED.has(tag)) return toObject(value as Map<unknown, unknown>, key)
  if (value instanceof RegExp) return String(value)
  if (value instanceof Set) return [...value]
  if (Symbol.iterator in value) return toList(value as Iterable<unknown>, key)
  if (
    OPAQUE.has(tag) ||
    value instanceof Error ||
    Symbol.asyncIterator in value ||
    hasGetters(value)
  ) {
    throw new TypeError(`${placeOf(key)} is ${describeValue(value)}, which JSON would write as {}.`)
  }
  return value
}

function toObject(entries: Iterable<[unknown, unknown]>, key: string): object {
  const object = Object.create(null) as Record<string, unknown>
  for (const [name, value] of entries) {
    const text = Object(name) === name || typeof name === 'symbol' ? undefined : String(name)
    if (text === undefined || text in object) {
      throw new TypeError(
        `${placeOf(key)} has keys that are objects, or that repeat as text. Send its entries as a list.`,
      )
    }
    object[text] = value
  }
  return object
}

function toList(items: Iterable<unknown>, key: string): unknown[] {
  const list: unknown[] = []
  for (const item of items) {
    if (list.push(item) > MAX_ITERATOR_ITEMS) {
      throw new RangeError(`${placeOf(key)} gives more than ${MAX_ITERATOR_ITEMS} items.`)
    }
  }
  return list
}

/** Getters on an object with no fields mean that its state is private, as a Blob's is. */
function hasGetters(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null
  // The chain ends at Object.prototype, whose __proto__ getter does not count.
  if (prototype === null || Object.getPrototypeOf(prototype) === null) return false
  const members = Object.values(Object.getOwnPropertyDescriptors(prototype))
  return members.some((member) => member.get !== undefined) || hasGetters(prototype)
}

const placeOf = (key: string): string =>
  key === '' ? 'The value' : `The value at ${describeValue(key)}`
