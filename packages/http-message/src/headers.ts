import { TenonError } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'

// Not an import: that evaluates every export of node:http, which loads fetch on Node 22 and later.
const { STATUS_CODES, validateHeaderName, validateHeaderValue } =
  process.getBuiltinModule('node:http')

export const statusText = (status: number): string => STATUS_CODES[status] ?? 'Error'

export type HeaderValue = string | number | readonly string[]

/** Headers to set, by name in any case. */
export type HeaderValues = Readonly<Record<string, HeaderValue>>

/** Headers by lower-case name. A list is sent as several lines. */
export type ResponseHeaders = Readonly<Record<string, string | string[]>>

export const NO_HEADERS: ResponseHeaders = Object.freeze({})

/** Headers that describe one connection, and are not passed on to another. */
export const HOP_BY_HOP: readonly string[] = ['connection', 'keep-alive', 'transfer-encoding']

const CONTENT_LENGTH = /^content-length$/i

export function mergeHeaders(base: ResponseHeaders, added?: HeaderValues): ResponseHeaders {
  if (added === undefined) return base
  const merged = { ...base }
  for (const name of Object.keys(added)) {
    merged[name.toLowerCase()] = checkHeader(name, added[name]!)
  }
  return merged
}

/** Validates a header when it is set. At send time it is too late for an error response. */
export function checkHeader(name: string, value: HeaderValue): string | string[] {
  if (CONTENT_LENGTH.test(name)) return checkLength(value)
  try {
    validateHeaderName(name)
    if (typeof value === 'number') return String(value)
    if (typeof value !== 'string') return value.map((item) => checkHeader(name, item) as string)
    validateHeaderValue(name, value)
    return value
  } catch (cause) {
    throw new TenonError('TENON_INVALID_HEADER', `cannot set the header ${describeValue(name)}`, {
      hint: 'Give it a plain name, and text with no line break. Percent-encode other alphabets.',
      cause,
    })
  }
}

function checkLength(value: HeaderValue): string {
  if (/^\d+$/.test(String(value))) return String(value)
  throw new TenonError('TENON_INVALID_HEADER', `${describeValue(value)} is not a Content-Length`, {
    hint: 'Give a whole number of bytes, or leave the header out.',
  })
}

export function checkStatus(status: number, lowest = 200): number {
  if (Number.isInteger(status) && status >= lowest && status <= 599) return status
  throw new TenonError('TENON_INVALID_STATUS', `${describeValue(status)} is not a valid status`, {
    hint: `Use a whole number from ${lowest} to 599.`,
  })
}
