import { TenonError } from '@tenonjs/contracts'
import { HttpResponse, type HttpRequest, type Next } from '@tenonjs/http-message'
import {
  assertShape,
  parseDuration,
  shape,
  wildcard,
  type Duration,
  type Shape,
} from '@tenonjs/support'
import { headerName } from './header-name.js'

/** The `cors` config section. */
export interface CorsConfig {
  /** Such as `'https://example.com'`, `'https://*.example.com'` or `'*'`; or a predicate. */
  readonly origins?:
    readonly string[] | ((origin: string, request: HttpRequest) => boolean | Promise<boolean>)
  /** Where it applies, as for `request.is()`. */
  readonly paths?: readonly string[]
  readonly methods?: readonly string[]
  /** The headers that a page may send. `'*'` allows whichever it asks for. */
  readonly allowedHeaders?: readonly string[]
  /** The response headers that a page may read. */
  readonly exposedHeaders?: readonly string[]
  /** Whether pages may send cookies. It cannot go with the origin `'*'`. */
  readonly credentials?: boolean
  /** How long a browser keeps a preflight's answer. */
  readonly maxAge?: Duration
}

export const corsDefaults = {
  origins: ['*'],
  paths: ['*'],
  methods: ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'],
  allowedHeaders: ['*'],
  exposedHeaders: [],
  credentials: false,
  maxAge: '10m',
} satisfies Required<CorsConfig>

const ORIGIN_PATTERN =
  /^(?:\*|null|[a-z][a-z\d+.-]*:\/\/(?:(?:\*\.)?[\w.-]+|\[[\da-f:]+\])(?::(?:\d+|\*))?)$/i

const originShape = shape.custom(
  "an origin with no path, such as 'https://example.com' or 'https://*.example.com'",
  (value) => typeof value === 'string' && ORIGIN_PATTERN.test(value),
)

export const corsShape: Shape = shape.object({
  origins: shape.union(shape.list(originShape), shape.function()),
  paths: shape.list(shape.string()),
  methods: shape.list(headerName),
  allowedHeaders: shape.list(headerName),
  exposedHeaders: shape.list(headerName),
  credentials: shape.boolean(),
  maxAge: shape.duration(),
})

/** Checked before wildcards are matched, so that `*` never matches a path or a user name. */
const REQUEST_ORIGIN = /^(?:null|[a-z][a-z\d+.-]*:\/\/(?:[\w.-]+|\[[\da-f:]+\])(?::\d+)?)$/

type Headers = Record<string, string>

const HEADER_NAMES = /^[\w!#$%&'*+.^`|~, \t-]+$/

/** Lets pages of other origins call the app, and answers their preflight requests. */
export class CorsMiddleware {
  static readonly inject = [{ config: 'cors' }]
  readonly #paths: readonly string[] | undefined
  readonly #anyOrigin: boolean
  readonly #allows: NonNullable<Exclude<CorsConfig['origins'], readonly string[]>>
  readonly #echoesHeaders: boolean
  readonly #responseHeaders: Headers
  readonly #preflightHeaders: Headers

  constructor(config: CorsConfig = {}) {
    assertShape(corsShape, config, 'CORS options')
    const setting = <K extends keyof CorsConfig>(key: K): Required<CorsConfig>[K] =>
      (config[key] ?? corsDefaults[key]) as Required<CorsConfig>[K]
    const origins = setting('origins')
    this.#anyOrigin = typeof origins !== 'function' && origins.includes('*')
    if (this.#anyOrigin && config.credentials) throw credentialsForAll()
    this.#allows = typeof origins === 'function' ? origins : originMatcher(origins)
    this.#paths = setting('paths').includes('*') ? undefined : setting('paths')
    this.#echoesHeaders = setting('allowedHeaders').includes('*')

    const credentials = config.credentials ? 'true' : ''
    this.#responseHeaders = withoutEmpty({
      'access-control-allow-credentials': credentials,
      'access-control-expose-headers': setting('exposedHeaders').join(', '),
    })
    this.#preflightHeaders = withoutEmpty({
      'access-control-allow-credentials': credentials,
      'access-control-allow-methods': setting('methods').join(', ').toUpperCase(),
      'access-control-allow-headers': this.#echoesHeaders
        ? ''
        : setting('allowedHeaders').join(', '),
      'access-control-max-age': String(Math.floor(parseDuration(setting('maxAge')) / 1000)),
    })
  }

  async process(request: HttpRequest, next: Next): Promise<HttpResponse> {
    if (this.#paths && !request.is(...this.#paths)) return next(request)
    const origin = request.header('origin')
    const allowed = this.#anyOrigin
      ? '*'
      : origin && (await this.#allows(origin, request)) && origin
    const isPreflight =
      request.method === 'OPTIONS' && origin && request.header('access-control-request-method')

    let response = isPreflight ? HttpResponse.empty() : await next(request)
    if (allowed) {
      const headers = isPreflight ? this.#preflightFor(request) : this.#responseHeaders
      response = response.withHeaders({ ...headers, 'access-control-allow-origin': allowed })
    }
    // Set on refused origins too, or a shared cache could serve their response to an allowed one.
    if (!this.#anyOrigin) response = varyBy(response, 'Origin')
    const echoed = isPreflight && this.#echoesHeaders
    return echoed ? varyBy(response, 'Access-Control-Request-Headers') : response
  }

  #preflightFor(request: HttpRequest): Headers {
    const asked = request.header('access-control-request-headers', '')
    if (!this.#echoesHeaders || !HEADER_NAMES.test(asked)) return this.#preflightHeaders
    return { ...this.#preflightHeaders, 'access-control-allow-headers': asked }
  }
}

function originMatcher(origins: readonly string[]): (origin: string) => boolean {
  const patterns = origins.map((origin) => wildcard(origin.toLowerCase()))
  return (origin) => REQUEST_ORIGIN.test(origin) && patterns.some((matches) => matches(origin))
}

function withoutEmpty(headers: Headers): Headers {
  return Object.fromEntries(Object.entries(headers).filter(([, value]) => value !== ''))
}

function varyBy(response: HttpResponse, name: string): HttpResponse {
  const earlier = response.header('vary')
  if (!earlier) return response.withHeader('vary', name)
  const names = earlier.toLowerCase().split(/\s*,\s*/)
  if (names.includes('*') || names.includes(name.toLowerCase())) return response
  return response.withHeader('vary', `${earlier}, ${name}`)
}

function credentialsForAll(): TenonError {
  return new TenonError('TENON_UNSAFE_CORS', 'cors.credentials is on for every origin', {
    hint: 'Any site could act as your signed-in users. List your own origins in cors.origins.',
  })
}
