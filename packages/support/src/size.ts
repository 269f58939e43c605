import { TenonError } from '@tenonjs/contracts'
import { describeValue } from './describe-value.js'

/** A number of bytes, or a size with its unit: `'512kb'`, `'20mb'`. A kb is 1,024 bytes. */
export type Size = number | `${number}${'b' | 'kb' | 'mb' | 'gb'}`

const UNITS = { b: 1, kb: 1024, mb: 1024 ** 2, gb: 1024 ** 3 }
const FORMAT = /^(\d+(?:\.\d+)?)(b|kb|mb|gb)$/

export function sizeToBytes(value: unknown): number | undefined {
  const match = typeof value === 'string' ? FORMAT.exec(value.toLowerCase()) : null
  const bytes = match ? Math.floor(Number(match[1]) * UNITS[match[2] as keyof typeof UNITS]) : value
  return typeof bytes === 'number' && Number.isSafeInteger(bytes) && bytes >= 0 ? bytes : undefined
}

/**
 * Converts a size to bytes.
 * @param name What the value is for, to name in the error.
 */
export function parseSize(value: Size, name = 'the value'): number {
  const bytes = sizeToBytes(value)
  if (bytes !== undefined) return bytes
  throw new TenonError(
    'TENON_INVALID_SIZE',
    `${name} must be a size, but is ${describeValue(value)}`,
    {
      hint: "Write a whole number of bytes, or a number with its unit: '512kb', '20mb', '1gb'.",
    },
  )
}
