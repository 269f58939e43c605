import { TenonError } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'
import { jsonAsText } from './json-as-text.js'

/**
 * Converts a parameter for libsql, which aborts the process on a boolean, binds every number as
 * REAL, stores NaN as NULL, and reads text only up to a NUL.
 */
export function toSqlite(parameter: unknown, index: number): unknown {
  const value = jsonAsText(parameter)
  if (value == null) return null
  if (typeof value === 'string' && !value.includes('\0')) return value
  if (typeof value === 'boolean' || Number.isSafeInteger(value)) return BigInt(value as number)
  if (typeof value === 'number' && !Number.isNaN(value)) return value
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value) return value
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString()
  if (value instanceof Uint8Array) return value
  const actual = typeof value === 'string' ? 'text with a NUL character' : describeValue(value)
  throw new TenonError(
    'TENON_INVALID_QUERY',
    `SQLite cannot store parameter ${index + 1}, which is ${actual}`,
    { hint: 'Give text, a number, a 64-bit bigint, a boolean, a valid Date, bytes, JSON or null.' },
  )
}

/** Converts a row in place: integers stay bigint only where a number would lose digits. */
export function fromSqlite(row: unknown): unknown {
  const columns = row as Record<string, unknown>
  for (const name in columns) {
    const value = columns[name]
    if (value instanceof ArrayBuffer) columns[name] = Buffer.from(value)
    else if (typeof value === 'bigint' && Number.isSafeInteger(Number(value)))
      columns[name] = Number(value)
  }
  return row
}
