import type {
  HttpRequest,
  HttpResponse,
  InputLimits,
  MatchedRoute,
  RouteParams,
} from '@tenonjs/http-message'

/** Where routing sends one request. Neither method may throw or reject. */
export interface Endpoint {
  /** Whether a route matched. If none did, the body is not read. */
  readonly found: boolean
  readonly params?: RouteParams | undefined
  /** Becomes `request.matchedRoute`. */
  readonly route?: MatchedRoute | undefined
  /** Overrides the server's limits. It must be the same object for every request of a route. */
  readonly limits?: InputLimits | undefined
  /** Runs the middleware and the handler, or answers 400, 404 or 405 inside global middleware. */
  handle(request: HttpRequest): HttpResponse | Promise<HttpResponse>
  /** Answers `error` inside global middleware: a refused body, or a stream that failed to start. */
  reject(request: HttpRequest, error: unknown): HttpResponse | Promise<HttpResponse>
}

/** The routing of one named server, as the transport sees it. */
export interface Dispatcher {
  /**
   * @param path The request target as it was sent, without the server's base path.
   * @param host The same as `request.host`: in any case, and with any port.
   */
  match(method: string, path: string, host: string): Endpoint
}
