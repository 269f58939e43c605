import type { Config } from '@tenonjs/contracts'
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

interface MiddlewareEffects {
  /** By status: a description, or that and the descriptions of its headers. */
  readonly responses?: Readonly<
    Record<
      number,
      | string
      | { readonly description: string; readonly headers?: Readonly<Record<string, string>> }
      | undefined
    >
  >
  /** OpenAPI security schemes, by name. A request needs any one of them. */
  readonly security?: Readonly<
    Record<string, { readonly type: string; readonly [key: string]: unknown }>
  >
  /** Whether a request with none of the schemes passes too. */
  readonly optional?: boolean
}

/** A middleware's `openapi` member: what it adds to each route in the OpenAPI document. */
export type MiddlewareOpenApi =
  | MiddlewareEffects
  | ((use: {
      /** The arguments that follow `next`. */
      readonly parameters: readonly unknown[]
      /** The route's method, in upper case. */
      readonly method: string
      readonly config: Config
    }) => MiddlewareEffects | undefined)
