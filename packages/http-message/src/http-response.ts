import { basename } from 'node:path'
import { Macroable, parseDuration, type Duration } from '@tenonjs/support'
import {
  checkHeader,
  checkStatus,
  mergeHeaders,
  NO_HEADERS,
  type HeaderValue,
  type HeaderValues,
  type ResponseHeaders,
} from './headers.js'
import { FileBody, streamBody, type StreamSource } from './response/bodies.js'
import { eventStream, type ServerEvents } from './response/event-stream.js'
import {
  attachment,
  cookieLine,
  encodeLocation,
  type CookieOptions,
} from './response/header-text.js'
import { jsonText } from './response/json-text.js'

export type ResponseBody =
  string | Uint8Array | AsyncIterable<string | Uint8Array> | FileBody | undefined

export interface ResponseOptions {
  readonly status?: number | undefined
  readonly headers?: HeaderValues | undefined
}

const ofType = (type: string): ResponseHeaders => Object.freeze({ 'content-type': type })
const JSON_TYPE = ofType('application/json; charset=utf-8')
const TEXT = ofType('text/plain; charset=utf-8')
const HTML = ofType('text/html; charset=utf-8')
const BYTES = ofType('application/octet-stream')
const EVENTS = Object.freeze({
  'content-type': 'text/event-stream; charset=utf-8',
  'cache-control': 'no-cache, no-transform',
  'x-accel-buffering': 'no',
})

/** An immutable response: each `with…` method returns a copy. */
export class HttpResponse extends Macroable {
  readonly #status: number
  readonly #headers: ResponseHeaders
  readonly #body: ResponseBody
  readonly #error: unknown

  private constructor(
    status: number,
    headers: ResponseHeaders,
    body: ResponseBody,
    error?: unknown,
  ) {
    super()
    this.#status = status
    this.#headers = headers
    this.#body = body
    this.#error = error
  }

  static json(data: unknown, options?: number | ResponseOptions): HttpResponse {
    return HttpResponse.#make(jsonText(data), JSON_TYPE, options)
  }

  static text(text: string, options?: number | ResponseOptions): HttpResponse {
    return HttpResponse.#make(String(text), TEXT, options)
  }

  static html(html: string, options?: number | ResponseOptions): HttpResponse {
    return HttpResponse.#make(String(html), HTML, options)
  }

  static bytes(bytes: Uint8Array, options?: number | ResponseOptions): HttpResponse {
    return HttpResponse.#make(bytes, BYTES, options)
  }

  /** Status 204 unless stated. */
  static empty(options?: number | ResponseOptions): HttpResponse {
    return HttpResponse.#make(undefined, NO_HEADERS, options, 204)
  }

  /** Status 302 unless stated. */
  static redirect(url: string | URL, options?: number | ResponseOptions): HttpResponse {
    return HttpResponse.#make(undefined, { location: encodeLocation(String(url)) }, options, 302)
  }

  /** Reads `source` only as fast as the client does, and closes it if the client leaves. */
  static stream(source: StreamSource, options?: number | ResponseOptions): HttpResponse {
    return HttpResponse.#make(streamBody(source), BYTES, options)
  }

  /** Server-sent events, with a comment after each quiet `heartbeat`: 15s, or `'0s'` for none. */
  static events(
    source: ServerEvents,
    options: ResponseOptions & { readonly heartbeat?: Duration } = {},
  ): HttpResponse {
    const heartbeat = parseDuration(options.heartbeat ?? '15s', 'heartbeat')
    return HttpResponse.#make(eventStream(source, heartbeat), EVENTS, options)
  }

  /** A file for the browser to show. Throws a 404 `HttpError` if there is none. */
  static file(path: string, options?: number | ResponseOptions): HttpResponse {
    return HttpResponse.#make(new FileBody(path), NO_HEADERS, options)
  }

  /** A file for the browser to save as `name`. Throws a 404 `HttpError` if there is none. */
  static download(path: string, name: string = basename(path)): HttpResponse {
    return HttpResponse.file(path).withHeader('content-disposition', attachment(name))
  }

  static #make(
    body: ResponseBody,
    headers: ResponseHeaders,
    options: number | ResponseOptions | undefined,
    defaultStatus = 200,
  ): HttpResponse {
    if (options === undefined) return new HttpResponse(defaultStatus, headers, body)
    if (typeof options !== 'object') return new HttpResponse(checkStatus(options), headers, body)
    const status = checkStatus(options.status ?? defaultStatus)
    return new HttpResponse(status, mergeHeaders(headers, options.headers), body)
  }

  get status(): number {
    return this.#status
  }

  get headers(): ResponseHeaders {
    return this.#headers
  }

  get body(): ResponseBody {
    return this.#body
  }

  /** What was thrown, if this response stands for a failure. */
  get error(): unknown {
    return this.#error
  }

  /** A header's value; several are joined with commas. */
  header(name: string): string | undefined {
    const value = this.#headers[name.toLowerCase()]
    if (typeof value === 'string') return value
    return Array.isArray(value) ? value.join(', ') : undefined
  }

  withStatus(status: number): HttpResponse {
    return new HttpResponse(checkStatus(status), this.#headers, this.#body, this.#error)
  }

  /** Sets a header, in place of any of that name. */
  withHeader(name: string, value: HeaderValue): HttpResponse {
    const headers = { ...this.#headers }
    headers[name.toLowerCase()] = checkHeader(name, value)
    return this.#withHeaders(headers)
  }

  withHeaders(headers: HeaderValues): HttpResponse {
    return this.#withHeaders(mergeHeaders(this.#headers, headers))
  }

  /** Adds a value to a header, and keeps those it has. */
  withAddedHeader(name: string, value: string): HttpResponse {
    const earlier = this.#headers[name.toLowerCase()]
    return this.withHeader(name, earlier === undefined ? value : [earlier, value].flat())
  }

  withoutHeader(name: string): HttpResponse {
    const { [name.toLowerCase()]: _removed, ...headers } = this.#headers
    return this.#withHeaders(headers)
  }

  /** Sets a cookie, by default with `Path=/`, `HttpOnly` and `SameSite=Lax`. */
  withCookie(name: string, value: string, options: CookieOptions = {}): HttpResponse {
    const earlier = this.#headers['set-cookie'] ?? []
    return this.withHeader('set-cookie', [earlier, cookieLine(name, value, options)].flat())
  }

  /** Tells the browser to delete a cookie. Give the `path` and `domain` that it was set with. */
  withoutCookie(name: string, options: CookieOptions = {}): HttpResponse {
    return this.withCookie(name, '', { ...options, maxAge: '0s', expires: new Date(0) })
  }

  /** Replaces the body, and drops a `Content-Length` that was stated for the old one. */
  withBody(body: ResponseBody): HttpResponse {
    const { headers } = this.withoutHeader('content-length')
    const isStream = typeof body === 'object' && Symbol.asyncIterator in body
    return new HttpResponse(this.#status, headers, isStream ? streamBody(body) : body, this.#error)
  }

  /** Records the failure that this response stands for. */
  withError(error: unknown): HttpResponse {
    return new HttpResponse(this.#status, this.#headers, this.#body, error)
  }

  #withHeaders(headers: ResponseHeaders): HttpResponse {
    return new HttpResponse(this.#status, headers, this.#body, this.#error)
  }
}
