import { createHash } from 'node:crypto'
import type { AbstractClass } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'
import { hasHiddenState } from '../values/hidden-state.js'

const MAX_DEPTH = 32
const MAX_PLAIN_LENGTH = 200

/**
 * One argument as part of a key. Different values give different text, with none of `reserved`
 * in it, except that an id gives the same text as a number, a bigint or a string.
 * @throws TypeError for a value whose content cannot be seen.
 */
export function keyPart(value: unknown, reserved: RegExp): string {
  const isText = typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint'
  if (isText) {
    const text = String(value)
    if (text === '') return '%empty'
    if (text.length <= MAX_PLAIN_LENGTH) return text.replaceAll(reserved, escapeUnit)
  }
  if (value == null || typeof value === 'boolean') return `%${value}`
  return `%h${createHash('sha256')
    .update(JSON.stringify(canonical(value, 0)))
    .digest('hex')}`
}

/** Matches what a key part must escape: `%`, `:` and the given separators. */
export function reserving(separators: string): RegExp {
  const units = separators.split('').map((unit) => `\\u${hex(unit, 4)}`)
  return new RegExp(`[%:${units.join('')}]`, 'g')
}

function hex(unit: string, digits: number): string {
  return unit.charCodeAt(0).toString(16).toUpperCase().padStart(digits, '0')
}

function escapeUnit(unit: string): string {
  return unit <= '\u00ff' ? `%${hex(unit, 2)}` : `%u${hex(unit, 4)}`
}

function canonical(value: unknown, depth: number): unknown {
  if (typeof value === 'function' || typeof value === 'symbol') throw opaque(value)
  if (typeof value === 'string' || value === null) return value
  if (typeof value !== 'object') return [typeof value, String(value as number)]
  if (depth === MAX_DEPTH) {
    throw new TypeError(`an argument is circular, or nested over ${MAX_DEPTH} deep`)
  }
  const type = (Object.getPrototypeOf(value)?.constructor ?? Object) as AbstractClass
  return [type.name, contentOf(value, type).map((part) => canonical(part, depth + 1))]
}

function contentOf(value: object, type: AbstractClass): unknown[] {
  if (Array.isArray(value) || value instanceof Set) return [...value]
  if (value instanceof Map) return [...value].flat()
  if (value instanceof Date) return [value.getTime()]
  if (value instanceof RegExp || value instanceof URLSearchParams) return [value.toString()]
  if (ArrayBuffer.isView(value)) {
    return [Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64')]
  }
  const keys = Reflect.ownKeys(value)
  if (!hasHiddenState(type) && keys.every((key) => typeof key === 'string')) {
    return keys.toSorted().flatMap((key) => [key, Reflect.get(value, key) as unknown])
  }
  if ('toJSON' in value && typeof value.toJSON === 'function') return [value.toJSON()]
  throw opaque(value)
}

function opaque(value: unknown): TypeError {
  return new TypeError(`an argument holds ${describeValue(value)}, whose content cannot be seen`)
}
