import { TenonError } from '@tenonjs/contracts'
import { assertShape, parseDuration, shape, type Duration } from '@tenonjs/support'

const MAX_PAYLOAD_BYTES = 16 * 1024 * 1024
/** Base64 adds a third, and the rest is the version, the nonce and the tag. */
export const MAX_TOKEN_LENGTH = Math.ceil((MAX_PAYLOAD_BYTES * 4) / 3) + 100

export interface TokenOptions {
  /** The result is accepted only where the same purpose is given, such as `'unsubscribe'`. */
  readonly purpose?: string | undefined
  /** By default, it never expires. */
  readonly expiresIn?: Duration | undefined
}

const WRITE_OPTIONS = shape.object({ purpose: shape.string(), expiresIn: shape.duration() })
const READ_OPTIONS = shape.object({ purpose: shape.string() })

/** A misspelt option would leave a token valid for ever or everywhere, so each is checked. */
export function writeOptions(options: TokenOptions): { purpose: string; expiresAt: number | null } {
  assertShape(WRITE_OPTIONS, options, 'options')
  const { purpose = '', expiresIn } = options
  const expiresAt = expiresIn === undefined ? null : Date.now() + parseDuration(expiresIn)
  return { purpose, expiresAt }
}

export function purposeOf(options: Pick<TokenOptions, 'purpose'>): string {
  assertShape(READ_OPTIONS, options, 'options')
  return options.purpose ?? ''
}

export function encodePayload(value: unknown, expiresAt: number | null): Buffer {
  if (value === undefined) throw invalidValue('it is undefined')
  let json: string
  try {
    json = JSON.stringify([value, expiresAt], refuseLoss)
  } catch (error) {
    // The engine's own message names the value's keys.
    throw error instanceof TenonError ? error : invalidValue('it is circular or nested too deeply')
  }
  const bytes = Buffer.from(json)
  if (bytes.length > MAX_PAYLOAD_BYTES) throw invalidValue('its JSON is larger than 16 MB')
  return bytes
}

/** Reads authenticated bytes. @returns `undefined` once they have expired. */
export function decodePayload(bytes: Buffer): unknown {
  const [value, expiresAt] = JSON.parse(bytes.toString()) as [unknown, number | null]
  return expiresAt !== null && Date.now() >= expiresAt ? undefined : value
}

function refuseLoss(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key]
  if (ArrayBuffer.isView(original) || original instanceof ArrayBuffer) {
    throw invalidValue('it holds bytes')
  }
  if (value instanceof Map || value instanceof Set) throw invalidValue('it holds a Map or a Set')
  if (['bigint', 'function', 'symbol'].includes(typeof value)) {
    throw invalidValue(`it holds a ${typeof value}`)
  }
  if (typeof value === 'number' && !Number.isFinite(value)) throw invalidValue(`it holds ${value}`)
  return value
}

const invalidValue = (reason: string): TenonError =>
  new TenonError('TENON_CRYPTO_INVALID_VALUE', `cannot encrypt or sign the value: ${reason}`, {
    hint: 'Give what JSON can hold. Write bytes as base64, and a bigint as text.',
  })
