import { sql } from '@tenonjs/database'
import type { Expression, RawBuilder } from 'kysely'

// The most that MySQL's decimal(65, 30) holds.
const DECIMAL = /^([+-]?)0*(\d{1,35})(?:\.(\d{1,30}))?$/
const MAX_SCALE = 30

/** The plain digits of a decimal, or `undefined` if the value is none. */
export function decimalText(value: unknown): string | undefined {
  if (typeof value === 'object' || typeof value === 'symbol') return undefined
  const text =
    typeof value === 'number'
      ? value.toLocaleString('en', { useGrouping: false, maximumSignificantDigits: 17 })
      : String(value as string)
  const [, sign, whole, fraction] = DECIMAL.exec(text) ?? []
  if (whole === undefined) return undefined
  const negative = sign === '-' && /[1-9]/.test(text)
  return `${negative ? '-' : ''}${whole}${fraction ? `.${fraction}` : ''}`
}

/** With exactly `scale` digits after the point, or `undefined` if that would round it. */
export function withScale(text: string, scale: number): string | undefined {
  const [whole, fraction = ''] = text.split('.')
  if (/[1-9]/.test(fraction.slice(scale))) return undefined
  return scale === 0 ? whole : `${whole}.${fraction.slice(0, scale).padEnd(scale, '0')}`
}

/** The exact sum, with as many places as the longer of the two. */
export function addDecimals(a: string, b: string): string {
  const units = (text: string): bigint => BigInt(withScale(text, MAX_SCALE)!.replace('.', ''))
  const sum = units(a) + units(b)
  const digits = String(sum < 0n ? -sum : sum).padStart(MAX_SCALE + 1, '0')
  const text = `${sum < 0n ? '-' : ''}${digits.slice(0, -MAX_SCALE)}.${digits.slice(-MAX_SCALE)}`
  return withScale(text, Math.max(...[a, b].map((one) => one.split('.')[1]?.length ?? 0)))!
}

/** A SQLite column that is not text keeps this many digits. */
export const fitsDouble = (text: string): boolean =>
  text.replaceAll(/\D/g, '').replaceAll(/^0+|0+$/g, '').length <= 15

// SQLite has no decimals, so it compares and sorts them by a text key. The key cuts the number into
// four groups of 18 digits, and adds each group, with the number's sign, to 10^18.
const GROUP = 18
const BASE = 10n ** 18n

export function sortKey(text: string): string {
  const [whole = '', fraction = ''] = text.replace('-', '').split('.')
  const digits = whole.padStart(2 * GROUP, '0') + fraction.padEnd(2 * GROUP, '0')
  const sign = text.startsWith('-') ? -1n : 1n
  return digits
    .match(/\d{18}/g)!
    .map((group) => String(BASE + sign * BigInt(group)).padStart(GROUP + 1, '0'))
    .join('')
}

/** {@link sortKey} in SQL. */
export function sortKeyOf(column: Expression<unknown>): RawBuilder<string> {
  const zeros = sql.lit('0'.repeat(2 * GROUP))
  const groups = [0, 1, 2, 3].map((index) =>
    sql.raw(`${BASE} + sign * cast(substr(digits, ${index * GROUP + 1}, ${GROUP}) as integer)`),
  )
  return sql`(select printf('%019d%019d%019d%019d', ${sql.join(groups)}) from (
    select sign, substr(${zeros} || substr(text, 1, instr(text || '.', '.') - 1), -36)
      || substr(text, instr(text || '.', '.') + 1) || ${zeros} as digits
    from (select iif(substr(${column}, 1, 1) = '-', -1, 1) as sign,
      ltrim(iif(typeof(${column}) = 'real' and instr(${column}, 'e'), printf('%.30f', ${column}), ${column}), '-') as text
    ) where ${column} is not null))`
}
