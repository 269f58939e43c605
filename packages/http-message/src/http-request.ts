import { unescape } from 'node:querystring'
import { Context } from '@tenonjs/context'
import { TenonError, type StandardSchemaV1, type Token } from '@tenonjs/contracts'
import { Macroable, wildcard } from '@tenonjs/support'
import { parseCookie } from 'cookie'
import { checkHeader } from './headers.js'
import { isGroup, lookUp, mergeFields, type Fields } from './input/fields.js'
import { resolveLimits } from './input/limits.js'
import { parseQuery } from './input/url-encoded.js'
import type {
  HttpRequestOptions,
  MatchedRoute,
  RequestHeaders,
  RouteParams,
} from './request-options.js'
import { UploadedFile } from './uploaded-file.js'
import { validateInput } from './validation.js'
import { toWebRequest } from './web-request.js'

const ORIGIN = /^https?:\/\/(?:[^/?#]*@)?([^/?#]*)/i
const QUERY = /^[^?#]*\?([^#]*)/

const trimSlashes = (path: string): string => path.replace(/^\/|\/$/g, '') || '/'

/** An immutable request: each `with…` method returns a copy. */
export class HttpRequest<Params extends RouteParams = RouteParams> extends Macroable {
  readonly #source: HttpRequestOptions<Params>
  #body: unknown
  #headers: RequestHeaders | undefined
  #query: Fields | undefined
  #cookies: Readonly<Record<string, string | undefined>> | undefined
  #attributes: ReadonlyMap<Token, unknown> | undefined

  constructor(options: HttpRequestOptions<Params> = {}) {
    super()
    this.#source = options
    this.#body = options.body
  }

  /** In upper case, after any method override. */
  get method(): string {
    return this.#source.method?.toUpperCase() ?? 'GET'
  }

  /** The path as it was sent, with its leading slash: `/users/a%20b`. */
  get pathname(): string {
    return pathnameOf(this.#target)
  }

  /** The prefix that the app is served under: `/shop`, or `''`. `pathname` does not contain it. */
  get basePath(): string {
    return this.#source.basePath ?? ''
  }

  /** The query as it was sent, without the `?`. */
  get queryString(): string {
    return QUERY.exec(this.#target)?.[1] ?? ''
  }

  /** The host that the client asked for, with any port. */
  get host(): string {
    return this.#source.host || ORIGIN.exec(this.#target)?.[1] || this.header('host') || 'localhost'
  }

  /** Whether the client used HTTPS, as far as a trusted proxy says. */
  get secure(): boolean {
    return this.#source.secure ?? this.#target.startsWith('https:')
  }

  /** The client's address. Behind a trusted proxy, the address that the proxy saw. */
  get ip(): string {
    return this.#source.ip ?? ''
  }

  /** Aborts when the client leaves before the response is complete. */
  get signal(): AbortSignal {
    return this.#source.signal ?? new AbortController().signal
  }

  get headers(): RequestHeaders {
    return (this.#headers ??= lowerCaseHeaders(this.#source.headers))
  }

  get cookies(): Readonly<Record<string, string | undefined>> {
    return (this.#cookies ??= parseCookie(this.header('cookie', '')))
  }

  /** The route's parameters, decoded. */
  get params(): Params {
    return this.#source.params ?? ({} as Params)
  }

  /** Absent if no route matched. */
  get matchedRoute(): MatchedRoute | undefined {
    return this.#source.matchedRoute
  }

  /** A JSON value, form fields, text or a `Buffer`, by content type. `undefined` with no body. */
  get body(): unknown {
    return this.#body
  }

  /** The body's bytes after decompression, for signatures. Multipart bodies are not kept. */
  get rawBody(): Buffer | undefined {
    return this.#source.rawBody
  }

  /** The path without its outer slashes: `users/7`, or `/` for the root. */
  path(): string {
    return trimSlashes(this.pathname)
  }

  /** Whether the decoded path matches any pattern, where `*` is any text: `is('admin/*')`. */
  is(...patterns: string[]): boolean {
    const path = unescape(this.pathname)
    return patterns.some((pattern) => {
      const matches = wildcard(trimSlashes(pattern))
      return matches(trimSlashes(path)) || matches(path.slice(1))
    })
  }

  /** The absolute URL without the query. */
  url(): string {
    return `${this.secure ? 'https' : 'http'}://${this.host}${this.basePath}${this.pathname}`
  }

  /** The absolute URL with the query. */
  fullUrl(): string {
    return this.queryString ? `${this.url()}?${this.queryString}` : this.url()
  }

  isMethod(method: string): boolean {
    return this.method === method.toUpperCase()
  }

  /** A route parameter. */
  route<Name extends keyof Params & string>(name: Name): Params[Name]
  route<T>(name: keyof Params & string, fallback: T): string | T
  route(name: string, fallback?: unknown): unknown {
    return (Object.hasOwn(this.params, name) ? this.params[name] : undefined) ?? fallback
  }

  header(name: string): string | undefined
  header<T>(name: string, fallback: T): string | T
  header(name: string, fallback?: unknown): unknown {
    const value = this.headers[name.toLowerCase()]
    if (typeof value === 'string') return value
    return Array.isArray(value) ? value.join(', ') : fallback
  }

  cookie(name: string): string | undefined
  cookie<T>(name: string, fallback: T): string | T
  cookie(name: string, fallback?: unknown): unknown {
    return this.cookies[name] ?? fallback
  }

  /** The whole query, or the value at a dot path in it. */
  query(): Fields
  query(path: string, fallback?: unknown): unknown
  query(path?: string, fallback?: unknown): unknown {
    this.#query ??= parseQuery(this.queryString, resolveLimits(this.#source.limits))
    return path === undefined ? this.#query : lookUp(this.#query, path, fallback)
  }

  /** The fields of the query and the body. The body wins. */
  all(): Fields {
    const body = isGroup(this.#body) ? this.#body : undefined
    return { ...this.query(), ...body }
  }

  /** The value at a dot path in `all()`. A `*` gives a list: `input('products.*.name')`. */
  input(path: string, fallback?: unknown): unknown {
    return lookUp(this.all(), path, fallback)
  }

  /** Several values by path, with a fallback for each in `fallbacks`. */
  inputs<Path extends string>(
    paths: readonly Path[],
    fallbacks: Fields = {},
  ): Record<Path, unknown> {
    const all = this.all()
    const entries = paths.map((path) => [path, lookUp(all, path, lookUp(fallbacks, path))])
    return Object.fromEntries(entries) as Record<Path, unknown>
  }

  /** Whether every path has a value in `all()`, even an empty one or `null`. */
  has(paths: string | readonly string[]): boolean {
    const all = this.all()
    return [paths].flat().every((path) => {
      const value = lookUp(all, path)
      if (!path.includes('*') || !Array.isArray(value)) return value !== undefined
      return value.length > 0 && !value.includes(undefined)
    })
  }

  /** The upload at a dot path; the first, if there are several. */
  file(path: string): UploadedFile | undefined {
    return this.files(path)[0]
  }

  /** The uploads at or under a dot path, or all of them. */
  files(path?: string): UploadedFile[] {
    const { files = {} } = this.#source
    return filesIn(path === undefined ? files : lookUp(files, path))
  }

  hasFile(path: string): boolean {
    return this.files(path).length > 0
  }

  /**
   * Checks `all()` and the uploads against a Standard Schema; a JSON list is checked alone.
   * @throws ValidationError, which answers 422.
   */
  async validate<Schema extends StandardSchemaV1>(
    schema: Schema,
  ): Promise<StandardSchemaV1.InferOutput<Schema>> {
    if (Array.isArray(this.#body)) return validateInput(schema, this.#body)
    const { files } = this.#source
    return validateInput(schema, files ? mergeFields(this.all(), files) : this.all())
  }

  /** This request as a WHATWG `Request`, with its body and signal, for a fetch-style handler. */
  toWebRequest(): Request {
    return toWebRequest(this, this.#source.parts)
  }

  /** A value that middleware attached with `withAttribute`. A `token<T>()` or a class types it. */
  attribute<T = unknown>(key: Token<T>): T | undefined
  attribute<T>(key: Token<T>, fallback: T): T
  attribute(key: Token, fallback?: unknown): unknown {
    return this.#attributes?.has(key) ? this.#attributes.get(key) : fallback
  }

  withAttribute<T>(key: Token<T>, value: NoInfer<T>): HttpRequest<Params> {
    const copy = this.#copy()
    copy.#attributes = new Map(this.#attributes).set(key, value)
    return copy
  }

  withHeader(name: string, value: string): HttpRequest<Params> {
    const copy = this.#copy()
    copy.#headers = { ...this.headers, [name.toLowerCase()]: checkHeader(name, value) }
    copy.#cookies = undefined
    return copy
  }

  /** Replaces the parsed body. `rawBody` stays as it was sent. */
  withBody(body: unknown): HttpRequest<Params> {
    const copy = this.#copy()
    copy.#body = body
    return copy
  }

  /** Replaces the parsed query. `queryString` stays as it was sent. */
  withQuery(query: Fields): HttpRequest<Params> {
    const copy = this.#copy()
    copy.#query = query
    return copy
  }

  get #target(): string {
    return this.#source.url ?? '/'
  }

  #copy(): HttpRequest<Params> {
    const copy = new HttpRequest(this.#source)
    copy.#body = this.#body
    copy.#headers = this.#headers
    copy.#query = this.#query
    copy.#cookies = this.#cookies
    copy.#attributes = this.#attributes
    return copy
  }
}

function lowerCaseHeaders(headers: RequestHeaders = {}): RequestHeaders {
  if (Object.keys(headers).every((name) => name === name.toLowerCase())) return headers
  return Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
  )
}

function filesIn(node: unknown): UploadedFile[] {
  if (node instanceof UploadedFile) return [node]
  return typeof node === 'object' && node !== null ? Object.values(node).flatMap(filesIn) : []
}

/** The request being handled, as the latest middleware passed it on. */
export function request(): HttpRequest {
  const current = Context.get<HttpRequest>(HttpRequest)
  if (current) return current
  throw new TenonError('TENON_NO_REQUEST', 'there is no current HTTP request', {
    hint: 'Read it while handling one: not in a constructor, a command or a detached timer.',
  })
}

/** The path of a request's URL, still percent-encoded, with its dot segments as they were sent. */
export function pathnameOf(url: string): string {
  const start = url.startsWith('/') ? 0 : (ORIGIN.exec(url)?.[0].length ?? 0)
  // The router ignores a fragment, so a guard that reads the path must not see one either.
  const end = url.search(/[?#]/)
  return url.slice(start, end === -1 ? undefined : end) || '/'
}
