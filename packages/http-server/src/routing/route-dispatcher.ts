import { Context } from '@tenonjs/context'
import { token } from '@tenonjs/contracts'
import {
  type HttpError,
  toResponse,
  type HttpRequest,
  type HttpResponse,
  type MatchedRoute,
} from '@tenonjs/http-message'
import type { MiddlewareChain } from '@tenonjs/middleware'
import { asResponse, type ExceptionChain } from '../exceptions/exception-chain.js'
import type { Dispatcher, Endpoint } from '../transport/dispatcher.js'
import type { StaticFiles } from '../transport/static-files.js'
import type { HttpRouter } from './http-router.js'
import type { HttpRoute } from './route-handler.js'
import type { RoutePlan } from './route-planner.js'
import { badUrl, notAllowed, notFound } from './routing-errors.js'

type Handle = Endpoint['handle']

export interface DispatcherParts {
  readonly router: HttpRouter
  readonly global: MiddlewareChain
  readonly exceptions: ExceptionChain
  readonly files: StaticFiles
}

// The chains for requests with no handler are built once too, so what varies travels in the context.
const Refusal = token<unknown>('request refusal')
const PublicFile = token<HttpResponse>('public file')

/** Leads one server's requests to the chains that were built for its routes. */
export class RouteDispatcher implements Dispatcher {
  readonly #router: HttpRouter
  readonly #files: StaticFiles
  readonly #recover: ExceptionChain['respond']
  /** Global middleware round a public file or a refusal. */
  readonly #unrouted: Handle
  readonly #targets = new Map<HttpRoute, { route: MatchedRoute; handle: Handle }>()
  readonly #fallbacks = new Map<number, Handle>()

  constructor({ router, global, exceptions, files }: DispatcherParts) {
    this.#router = router
    this.#files = files
    this.#recover = (error, request) => exceptions.respond(error, request)
    this.#unrouted = global.compose(
      (request) => Context.get(PublicFile) ?? this.#recover(Context.get(Refusal), request),
      this.#recover,
    )
  }

  add({ route, run, chain, fallback }: RoutePlan): void {
    if (fallback) {
      const answer = async (request: HttpRequest): Promise<HttpResponse> => {
        const { headers } = Context.get(Refusal) as HttpError
        return asResponse(await run(request), fallback).withHeaders(headers)
      }
      this.#fallbacks.set(fallback, chain.compose(answer, this.#recover))
      return
    }
    this.#targets.set(route, {
      route: Object.freeze({ pattern: route.path, name: route.name }),
      handle: chain.compose(run, this.#recover, toResponse),
    })
  }

  match(method: string, path: string): Endpoint {
    const match = this.#router.find(method, path)
    if (match.status === 'bad-url') return this.#miss(badUrl)
    if (match.status === 'method-not-allowed') return this.#miss(() => notAllowed(match.allowed))
    // A route has no target if it was refused when it was added.
    const target = match.status === 'found' && this.#targets.get(match.route)
    if (!target) return this.#miss(notFound)
    const { route, handle } = target
    return { found: true, params: match.params, route, handle, reject: this.#reject }
  }

  readonly #reject: Endpoint['reject'] = (request, error) => {
    Context.delete(PublicFile)
    Context.set(Refusal, error)
    return this.#unrouted(request)
  }

  #miss(refusal: () => HttpError): Endpoint {
    const answer = (request: HttpRequest, file: HttpResponse | undefined): ReturnType<Handle> => {
      if (file) {
        Context.set(PublicFile, file)
        return this.#unrouted(request)
      }
      const error = refusal()
      Context.set(Refusal, error)
      return (this.#fallbacks.get(error.status) ?? this.#unrouted)(request)
    }
    const handle: Handle = (request) =>
      this.#files(request).then(
        (file) => answer(request, file),
        (error: unknown) => this.#reject(request, error),
      )
    return { found: false, handle, reject: this.#reject }
  }
}
