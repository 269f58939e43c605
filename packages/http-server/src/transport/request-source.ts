import type {
  Fields,
  HttpRequestOptions,
  InputLimits,
  MatchedRoute,
  RequestHeaders,
  RouteParams,
} from '@tenonjs/http-message'
import type { FastifyRequest } from 'fastify'

/** Some proxies add the client's port, which would make each connection a client of its own. */
const WITH_PORT = /^(?:([\d.]+):\d+|\[(.+)\](?::\d+)?)$/

/** What an `HttpRequest` reads from. Whatever costs time is a getter. */
export class RequestSource implements HttpRequestOptions {
  method: string
  params: RouteParams | undefined
  matchedRoute: MatchedRoute | undefined
  body: unknown
  rawBody: Buffer | undefined
  files: Fields | undefined
  readonly limits: InputLimits
  readonly #request: FastifyRequest
  #controller: AbortController | undefined

  constructor(request: FastifyRequest, limits: InputLimits) {
    this.method = request.raw.method!
    this.limits = limits
    this.#request = request
  }

  get url(): string {
    return this.#request.raw.url!
  }

  get headers(): RequestHeaders {
    return this.#request.headers
  }

  get ip(): string | undefined {
    return (this.#request.ip as string | undefined)
      ?.replace(WITH_PORT, '$1$2')
      .replace(/^::ffff:(?=\d+\.)/i, '')
  }

  get host(): string {
    return this.#request.host
  }

  get secure(): boolean {
    return (this.#request.protocol as string | undefined)?.toLowerCase() === 'https'
  }

  get signal(): AbortSignal {
    return (this.#controller ??= new AbortController()).signal
  }

  abort(): void {
    ;(this.#controller ??= new AbortController()).abort()
  }
}
