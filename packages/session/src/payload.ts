import { TenonError } from '@tenonjs/contracts'
import { isPlainObject } from '@tenonjs/support'
import { stringify, unflatten } from 'devalue'
import type { SessionState } from './data/changes.js'
import type { EndReason } from './data/unit-of-work.js'
import { kindOf, type Values } from './data/values.js'

export interface LiveRecord extends SessionState {
  readonly createdAt: number
}

/** A tombstone, kept briefly under an id that was replaced. */
export interface RetiredRecord {
  readonly ending: EndReason
  readonly until: number
}

export type SessionRecord = LiveRecord | RetiredRecord

const VERSION = '1:'
const NOT_PRINTABLE_ASCII = /[^ -~]/g

/**
 * The version, then a JSON object, or devalue's list for values that JSON would alter.
 * It is ASCII, so no column's character set can alter it either.
 */
export function encode(record: SessionRecord): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
  const text = fitsJson(record) ? JSON.stringify(record) : stringify(record)
  return VERSION + text.replaceAll(NOT_PRINTABLE_ASCII, escape)
}

/** @returns `undefined` for a payload that is damaged, or of an unknown version. */
export function decode(payload: string): SessionRecord | undefined {
  if (!payload.startsWith(VERSION)) return undefined
  try {
    const json: unknown = JSON.parse(payload.slice(VERSION.length))
    const record: unknown = Array.isArray(json) ? unflatten(json) : json
    return isRecord(record) ? record : undefined
  } catch {
    return undefined
  }
}

export const isLive = (record: SessionRecord | undefined): record is LiveRecord =>
  record !== undefined && 'values' in record

function fitsJson(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0)
  if (Array.isArray(value)) return value.every(fitsJson)
  if (isPlainObject(value)) return Object.values(value).every(fitsJson)
  return value === null || typeof value === 'string' || typeof value === 'boolean'
}

function isRecord(value: unknown): value is SessionRecord {
  if (!isPlainObject(value)) return false
  if (!('values' in value)) return typeof value.until === 'number'
  const { values, flashes } = value
  return isPlainObject(values) && isPlainObject(values.data) && Array.isArray(flashes)
}

/** About how many bytes a session with these values takes. */
export function storedSize(values: Values): number {
  return encode({ values, flashes: [], createdAt: 0 }).length
}

/** @param before The previous size. A session over a lowered limit may be saved if it does not grow. */
export function encodeWithin(limit: number, record: LiveRecord, before = 0): string {
  const payload = encode(record)
  if (payload.length <= Math.max(limit, before)) return payload
  const { data, input } = record.values
  const parts = Object.values(data).map((value) => [kindOf(value), value] as const)
  const [largest] = [...parts, ['the old input', input] as const]
    .map(([name, value]) => ({ name, size: storedSize({ data: { value } }) }))
    .sort((a, b) => b.size - a.size)
  throw new TenonError(
    'TENON_SESSION_TOO_LARGE',
    `the session would take ${payload.length} bytes, over its limit of ${limit}`,
    {
      details: [
        `Its largest part is ${largest?.name}, of about ${largest?.size} bytes.`,
        'Nothing of this request was saved to it.',
      ],
      hint: 'Keep large values in a database or a cache, or raise session.maxSize.',
    },
  )
}
