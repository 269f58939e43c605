import { TenonError } from '@tenonjs/contracts'
import { describeValue } from './describe-value.js'

/** A length of time with its unit: `'250ms'`, `'30s'`, `'10m'`, `'2h'`, `'7d'`. */
export type Duration = `${number}${'ms' | 's' | 'm' | 'h' | 'd'}`

const UNITS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 }
const FORMAT = /^(\d+(?:\.\d+)?)(ms|s|m|h|d)$/

export function durationToMs(value: unknown): number | undefined {
  const match = typeof value === 'string' ? FORMAT.exec(value) : null
  if (!match) return undefined
  const exact = Number(match[1]) * UNITS[match[2] as keyof typeof UNITS]
  // A tiny wait must not round to 0, which often means "no limit".
  const ms = exact > 0 ? Math.max(1, Math.round(exact)) : 0
  return Number.isSafeInteger(ms) ? ms : undefined
}

/**
 * Converts a duration to whole milliseconds. A bare number is refused: its unit is a guess.
 * @param name What the value is for, to name in the error.
 */
export function parseDuration(value: Duration, name = 'the value'): number {
  const ms = durationToMs(value)
  if (ms !== undefined) return ms
  throw new TenonError(
    'TENON_INVALID_DURATION',
    `${name} must be a duration, but is ${describeValue(value)}`,
    { hint: "Write a number with its unit: '250ms', '30s', '10m', '2h' or '7d'." },
  )
}
