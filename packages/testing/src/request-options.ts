import { TenonError } from '@tenonjs/contracts'
import { assertShape, isPlainObject, shape } from '@tenonjs/support'

/** Fields may nest: `{ user: { tags: ['a'] } }` is sent as `user[tags][0]=a`. */
export type FormFields = Readonly<Record<string, unknown>>

export interface RequestOptions {
  readonly query?: FormFields
  readonly headers?: Readonly<Record<string, string>>
  readonly json?: unknown
  readonly form?: FormFields
  /** Sent as multipart, together with `form`. */
  readonly files?: Readonly<Record<string, Blob | readonly Blob[]>>
  /** Sent as it is. */
  readonly body?: string | Uint8Array
  /** Sends the session's CSRF token, and starts a session if there is none. */
  readonly csrf?: boolean
  /** Sends it as a browser does from this page: with its `Referer`, and asking for HTML. */
  readonly from?: string
  readonly followRedirects?: boolean
}

const fields = shape.record(shape.anything())

const OPTIONS = shape.object({
  query: fields,
  headers: shape.record(shape.string()),
  json: shape.anything(),
  form: fields,
  files: fields,
  body: shape.custom(
    'text or bytes',
    (value) => typeof value === 'string' || value instanceof Uint8Array,
  ),
  csrf: shape.boolean(),
  from: shape.string(),
  followRedirects: shape.boolean(),
})

/** The request that a browser or an API client would send for these options. */
export function toRequest(method: string, url: URL, options: RequestOptions): Request {
  assertShape(OPTIONS, options, 'request options')
  const { query = {}, json, form, files, body } = options
  const bodies = [json, form ?? files, body].filter((part) => part !== undefined).length
  if (bodies > 0 && /^(?:get|head)$/i.test(method)) {
    throw new TenonError('TENON_TEST_REQUEST', `a ${method.toUpperCase()} request has no body`, {
      hint: 'Send the fields as query, or use another method.',
    })
  }
  if (bodies > 1) {
    throw new TenonError('TENON_TEST_REQUEST', 'a request has one body', {
      hint: 'Give one of json, body, or form with files.',
    })
  }
  for (const [name, value] of flatten(query)) url.searchParams.append(name, value as string)
  const headers = new Headers(options.headers)
  if (json !== undefined) {
    if (!headers.has('content-type')) headers.set('content-type', 'application/json')
    if (!headers.has('accept')) headers.set('accept', 'application/json')
  }
  if (options.from !== undefined) {
    if (!headers.has('referer')) headers.set('referer', new URL(options.from, url).href)
    if (!headers.has('accept')) headers.set('accept', 'text/html')
  }
  const content = json === undefined ? (body ?? toForm(form, files)) : JSON.stringify(json)
  return new Request(url, { method: method.toUpperCase(), headers, body: content })
}

function toForm(form?: FormFields, files?: FormFields): FormData | URLSearchParams | undefined {
  if (!form && !files) return undefined
  const entries = [...flatten(form ?? {}), ...flatten(files ?? {})]
  const data =
    files || entries.some(([, value]) => value instanceof Blob)
      ? new FormData()
      : new URLSearchParams()
  for (const [name, value] of entries) data.append(name, value as string)
  return data
}

function flatten(values: object, prefix?: string): [string, string | Blob][] {
  return Object.entries(values).flatMap(([key, value]): [string, string | Blob][] => {
    const name = prefix === undefined ? key : `${prefix}[${key}]`
    if (value === undefined) return []
    if (Array.isArray(value) || isPlainObject(value)) return flatten(value, name)
    if (value instanceof Date) return [[name, value.toISOString()]]
    return [[name, value instanceof Blob ? value : String(value ?? '')]]
  })
}
