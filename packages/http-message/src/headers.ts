import { TenonError } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'
import { validateHeaderName, validateHeaderValue } from './node-http.js'

export type HeaderValue = string | number | readonly string[]

/** Headers to set, by name in any case. */
export type HeaderValues = Readonly<Record<string, HeaderValue>>

/** Headers by lower-case name. A list is sent as several lines. */
export type ResponseHeaders = Readonly<Record<string, string | string[]>>

export const NO_HEADERS: ResponseHeaders = Object.freeze({})

const CONTENT_LENGTH = /^content-length$/i

export function mergeHeaders(base: ResponseHeaders, added?: HeaderValues): ResponseHeaders {
  if (added === undefined) return base
  const merged = { ...base }
  for (const name of Object.keys(added)) {
    merged[name.toLowerCase()] = checkHeader(name, added[name]!)
  }
  return merged
}

/** Refuses a bad header where it is written, since nothing can handle it once it is being sent. */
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
