import { isPlainObject } from '@tenonjs/support'
import { parse, stringify } from 'devalue'
import type { SessionState } from './data/change.js'
import type { Ending } from './data/draft.js'

export interface LiveRecord extends SessionState {
  readonly createdAt: number
}

/** What stays briefly at an id that another has replaced. */
export interface RetiredRecord {
  readonly ending: Ending
  readonly until: number
}

export type SessionRecord = LiveRecord | RetiredRecord

const VERSION = '1:'
const NOT_PRINTABLE_ASCII = /[^ -~]/g

/** The version, then devalue's JSON. It is ASCII, so no column's character set can alter it. */
export function encode(record: SessionRecord): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
  return VERSION + stringify(record).replaceAll(NOT_PRINTABLE_ASCII, escape)
}

/** @returns `undefined` for a payload that is damaged, or of an unknown version. */
export function decode(payload: string): SessionRecord | undefined {
  if (!payload.startsWith(VERSION)) return undefined
  try {
    const record: unknown = parse(payload.slice(VERSION.length))
    return isRecord(record) ? record : undefined
  } catch {
    return undefined
  }
}

export const isLive = (record: SessionRecord | undefined): record is LiveRecord =>
  record !== undefined && 'values' in record

function isRecord(value: unknown): value is SessionRecord {
  if (!isPlainObject(value)) return false
  if (!('values' in value)) return typeof value.until === 'number'
  const { values, flashes } = value
  return isPlainObject(values) && isPlainObject(values.data) && Array.isArray(flashes)
}
