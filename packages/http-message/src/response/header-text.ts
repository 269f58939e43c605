import { messageOf, TenonError } from '@tenonjs/contracts'
import { describeValue, parseDuration, type Duration } from '@tenonjs/support'
import { stringifySetCookie } from 'cookie'

export interface CookieOptions {
  /** Without this or `expires`, the cookie lasts until the browser closes. */
  readonly maxAge?: Duration | undefined
  readonly expires?: Date | undefined
  /** Default `/`. */
  readonly path?: string | undefined
  readonly domain?: string | undefined
  /** Default `true`. */
  readonly httpOnly?: boolean | undefined
  /** Default `false`, unless browsers demand it: `sameSite: 'none'`, `partitioned`, `__Host-`. */
  readonly secure?: boolean | undefined
  /** Default `'lax'`. */
  readonly sameSite?: 'strict' | 'lax' | 'none' | undefined
  readonly partitioned?: boolean | undefined
}

const MAX_COOKIE_BYTES = 4096

export function cookieLine(name: string, value: string, options: CookieOptions): string {
  const { maxAge, path = '/', httpOnly = true, sameSite = 'lax', partitioned } = options
  const secure =
    options.secure ?? (sameSite === 'none' || partitioned || /^__(Host|Secure)-/.test(name))
  const seconds =
    maxAge === undefined ? undefined : Math.ceil(parseDuration(maxAge, 'maxAge') / 1000)
  try {
    const cookie = { ...options, name, value, maxAge: seconds, path, httpOnly, sameSite, secure }
    const line = stringifySetCookie(cookie)
    if (line.split(';', 1)[0]!.length <= MAX_COOKIE_BYTES) return line
    throw new RangeError(`Browsers drop a cookie of more than ${MAX_COOKIE_BYTES} bytes.`)
  } catch (cause) {
    throw new TenonError('TENON_INVALID_COOKIE', `cannot set the cookie ${describeValue(name)}`, {
      details: [messageOf(cause)],
      hint: 'Correct its name or options, or keep a large value in the session.',
      cause,
    })
  }
}

const percentEncode = (text: string): string =>
  Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&')

/** Encodes what a URL cannot hold, and leaves existing escapes alone. */
export function encodeLocation(url: string): string {
  return url.replace(/[^!-~]+|["<>\\`]|%(?![\da-f]{2})/gi, percentEncode)
}

export function attachment(filename: string): string {
  const plain = filename.replace(/[^ -~]|["\\/%]/gu, '_')
  if (plain === filename) return `attachment; filename="${plain}"`
  const encoded = filename.replace(/[\\/]/g, '_').replace(/[^\w.~-]+/g, percentEncode)
  return `attachment; filename="${plain}"; filename*=UTF-8''${encoded}`
}
