import { escape } from 'node:querystring'
import type { HttpRequest } from '@tenonjs/http-message'
import { isPlainObject } from '@tenonjs/support'

export type Rows = readonly (readonly [name: string, value: string])[]

export interface MaskedRequest {
  /** By section title. Empty sections are left out. */
  readonly sections: readonly (readonly [title: string, rows: Rows])[]
  /** Masks the request's secrets in other text too, such as an error message that quotes one. */
  readonly mask: (text: string) => string
}

const MASK = '••••••'
const MAX_ROWS = 100
const MAX_SECRETS = 1000
const MAX_VALUE_LENGTH = 500
/** A shorter secret would match ordinary words and numbers in other text. */
const MIN_SECRET_LENGTH = 6

/** Any header may carry a credential, so only these are shown. */
const SAFE_HEADER =
  /^(?:accept(?:-\w+)?|cache-control|connection|content-(?:encoding|language|length|type)|host|if-[\w-]+|origin|pragma|priority|range|sec-(?:ch|fetch)-[\w-]+|transfer-encoding|upgrade-insecure-requests|user-agent|x-request-id|x-requested-with)$/
const SECRET_FIELD =
  /pass|pwd|secret|token|key|auth(?!ors?(?:\b|_?id|_?name))|credential|signature|session|cookie|jwt|card|iban|cv[cv]|(?:^|[^a-z])(?:code|otp|pin|sig|ssn)(?![a-z])/i

/** Describes a request for the development error page, without its secrets. */
export function maskedRequest(request: HttpRequest): MaskedRequest {
  const secrets = new Set<string>()
  const hide = (value: string): string => {
    if (value.length >= MIN_SECRET_LENGTH && secrets.size < MAX_SECRETS)
      secrets.add(value).add(escape(Buffer.from(value).toString()))
    return MASK
  }
  const fields = (value: unknown): Rows =>
    flatten(value).map(([name, text]) => [
      name,
      SECRET_FIELD.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, '_')) ? hide(text) : text,
    ])
  const header = (name: string): string => {
    const value = request.header(name, '')
    if (SAFE_HEADER.test(name)) return value
    if (name === 'referer') return value.replace(/(?<=\/\/[^/]*\/).+/, '…')
    // Also the credential alone, without its scheme.
    if (name.endsWith('authorization')) hide(value.replace(/^\S+\s+/, ''))
    return hide(value)
  }
  const { body, matchedRoute } = request
  const isFields = isPlainObject(body) || Array.isArray(body)
  const sections: Record<string, Rows> = {
    Route: matchedRoute ? [['pattern', matchedRoute.pattern], ...fields(request.params)] : [],
    Query: fields(queryOf(request)),
    Body:
      isFields || body === undefined
        ? fields(body)
        : [['not shown', `${request.rawBody?.length ?? 0} bytes`]],
    Files: request.files().map((file) => [file.clientFilename, `${file.size} bytes`]),
    Cookies: Object.entries(request.cookies).map(([name, value = '']) => [name, hide(value)]),
    Headers: Object.keys(request.headers).map((name) => [name, header(name)]),
  }
  const longestFirst = [...secrets].sort((a, b) => b.length - a.length)
  const mask = (text: string): string =>
    longestFirst.reduce((result, secret) => result.replaceAll(secret, MASK), text)
  const shorten = (text: string): string =>
    text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text
  const present = (rows: Rows): Rows => [
    ...rows
      .slice(0, MAX_ROWS)
      .map(([name, value]) => [shorten(name), shorten(mask(value))] as const),
    ...(rows.length > MAX_ROWS ? [['…', `${rows.length - MAX_ROWS} more`] as const] : []),
  ]
  return {
    sections: Object.entries(sections)
      .filter(([, rows]) => rows.length > 0)
      .map(([title, rows]) => [title, present(rows)]),
    mask,
  }
}

/** The query is parsed when it is first read, and may be malformed. */
function queryOf(request: HttpRequest): unknown {
  try {
    return request.query()
  } catch {
    return undefined
  }
}

function flatten(value: unknown, path = ''): [string, string][] {
  if (value === undefined) return []
  if (!isPlainObject(value) && !Array.isArray(value)) return [[path, String(value as string)]]
  return Object.entries(value).flatMap(([key, item]) =>
    flatten(item, path ? `${path}.${key}` : key),
  )
}
