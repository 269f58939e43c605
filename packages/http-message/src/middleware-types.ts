import type { HttpRequest } from './http-request.js'
import type { HttpResponse } from './http-response.js'

/** Runs the rest of the chain. It never rejects: a throw arrives as a response with `error` set. */
export type Next = (request: HttpRequest) => Promise<HttpResponse>

/** Middleware as a function. `parameters` are those of an alias, as in `'throttle:60,1m'`. */
export type MiddlewareFunction = (
  request: HttpRequest,
  next: Next,
  ...parameters: string[]
) => HttpResponse | Promise<HttpResponse>

/** What a middleware class implements. */
export interface HttpMiddleware {
  process(
    request: HttpRequest,
    next: Next,
    ...parameters: string[]
  ): HttpResponse | Promise<HttpResponse>
}
