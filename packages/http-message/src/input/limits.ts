import { MAX_TIMER_MS, parseDuration, parseSize, type Duration, type Size } from '@tenonjs/support'
import { HttpError } from '../http-error.js'

/** Bounds on what a client may send. */
export interface InputLimits {
  /** A body after decompression, or the text fields of a multipart body. Default `'1mb'`. */
  readonly body?: Size
  /** All the files of one request. Default `'20mb'`. */
  readonly uploads?: Size
  /** Fields and files in a query, a form or a multipart body. Default 1,000. */
  readonly fields?: number
  /** Pairs of brackets in a field's name. Default 10. */
  readonly formDepth?: number
  /** Objects and lists within each other. Default 128. */
  readonly jsonDepth?: number
  /** How long a client may take to send. Default `'60s'`; `'0s'` is no limit. */
  readonly requestTimeout?: Duration
}

/** In bytes and milliseconds. */
export type Limits = Readonly<Record<keyof InputLimits, number>>

const NO_OVERRIDES: InputLimits = {}
const resolved = new WeakMap<InputLimits, Limits>()

export function resolveLimits(given = NO_OVERRIDES): Limits {
  const known = resolved.get(given)
  if (known) return known
  const timeout = parseDuration(given.requestTimeout ?? '60s', 'limits.requestTimeout')
  const limits = {
    body: parseSize(given.body ?? '1mb', 'limits.body'),
    uploads: parseSize(given.uploads ?? '20mb', 'limits.uploads'),
    fields: given.fields ?? 1000,
    formDepth: given.formDepth ?? 10,
    jsonDepth: given.jsonDepth ?? 128,
    requestTimeout: Math.min(timeout, MAX_TIMER_MS),
  }
  resolved.set(given, limits)
  return limits
}

const LIMIT_ERRORS: Record<keyof Limits, readonly [status: number, message: string]> = {
  body: [413, 'The body is larger than # bytes'],
  uploads: [413, 'The uploads are larger than # bytes in all'],
  fields: [413, 'There are more than # fields'],
  formDepth: [400, 'A field is nested deeper than # levels'],
  jsonDepth: [400, 'The JSON is nested deeper than # levels'],
  requestTimeout: [408, 'The body did not arrive within # ms'],
}

export function limitExceeded(name: keyof Limits, limits: Limits): HttpError {
  const [status, message] = LIMIT_ERRORS[name]
  const perRoute = name === 'body' || name === 'uploads' ? " or the route's limits option" : ''
  return new HttpError(status, `${message.replace('#', String(limits[name]))} (limits.${name})`, {
    code: 'TENON_LIMIT_EXCEEDED',
    hint: `Send less, or raise server.limits.${name}${perRoute}.`,
  })
}
