import { Context } from '@tenonjs/context'
import {
  sanitizeError,
  TenonError,
  token,
  type Class,
  type LogFields,
  type WiringRoot,
} from '@tenonjs/contracts'
import { HttpError, HttpResponse, toResponse, type HttpRequest } from '@tenonjs/http-message'
import { loggablePath } from '@tenonjs/middleware'
import { env, isClass, shape, type Shape } from '@tenonjs/support'
import type { RouteServices } from '../actions/action.js'
import type { ServerLogger } from '../transport/settings.js'
import {
  errorResponse,
  statusOf,
  withTranslatedMessages,
  type ErrorResponseOptions,
} from './error-response.js'

type Answer = HttpResponse | undefined | void

/** Answers an error, or returns nothing to leave it to the next handler. */
export interface ExceptionHandler {
  handle(error: unknown, request: HttpRequest): Answer | Promise<Answer>
}

/** A class that the container builds, or a function. */
export type ExceptionHandlerEntry = Class<ExceptionHandler> | ExceptionHandler['handle']

/** The `exceptions` section. */
export interface ExceptionsConfig {
  /** Shows messages and stacks to clients. Never switch it on in production. */
  readonly debug?: boolean
  /**
   * Shows a 5xx with its source and request, to clients on this machine only. By default it is on
   * under `tenon dev`, unless `NODE_ENV` is `production`.
   */
  readonly devPage?: boolean
  /** By server, in the order that they are asked. */
  readonly handlers?: Readonly<Record<string, readonly ExceptionHandlerEntry[]>>
}

export const exceptionsShape: Shape = shape.object({
  debug: shape.boolean(),
  devPage: shape.boolean(),
  handlers: shape.record(shape.list(shape.function())),
})

export interface NamedHandler {
  readonly name: string
  readonly handle: (error: unknown, request: HttpRequest) => unknown
}

interface ChainOptions extends ExceptionsConfig {
  readonly appFolder: string
  /** As in the `accessLog` section. */
  readonly secretParameters: readonly string[] | undefined
}

/** The errors logged in this request. An error object that fails many requests is logged for each. */
const Logged = token<Set<unknown>>('logged errors')

/** Turns what a handler or a middleware threw into a response, for one server. */
export class ExceptionChain {
  readonly #handlers: readonly NamedHandler[]
  readonly #logger: ServerLogger
  readonly #options: ErrorResponseOptions
  readonly #secretParameters: readonly string[] | undefined

  constructor(handlers: readonly NamedHandler[], logger: ServerLogger, options: ChainOptions) {
    this.#handlers = handlers
    this.#logger = logger
    this.#secretParameters = options.secretParameters
    const isDev = process.env.TENON_DEV === '1' && env('NODE_ENV') !== 'production'
    const { debug = false, devPage = isDev, appFolder } = options
    this.#options = { debug, devPage, appFolder }
  }

  /** Never rejects. The response has `error` set. */
  async respond(thrown: unknown, request: HttpRequest): Promise<HttpResponse> {
    const error = withTranslatedMessages(thrown)
    const response = await this.#answer(error, request)
    const { status } = response
    if (status >= 500 || statusOf(error) >= 500) {
      // A handler's 3xx or 4xx means that the error was expected. A 2xx may be a catch-all.
      if (status < 300 || status >= 500) this.#log('The request failed', error, request)
      else this.#logger.debug('An exception handler took an error', this.#fieldsOf(error, request))
    }
    return response.withError(error)
  }

  async #answer(error: unknown, request: HttpRequest): Promise<HttpResponse> {
    for (const { name, handle } of this.#handlers) {
      try {
        const answer = await handle(error, request)
        if (answer != null) return withErrorHeaders(answer, error)
      } catch (failure) {
        if (failure !== error) this.#log(`The exception handler ${name} failed`, failure, request)
      }
    }
    return errorResponse(error, request, this.#options)
  }

  #log(message: string, error: unknown, request: HttpRequest): void {
    const logged = Context.current() && Context.getOrSet(Logged, () => new Set())
    if (logged?.has(error)) return
    logged?.add(error)
    const clientLeft = (error as Error | undefined)?.name === 'AbortError' && request.signal.aborted
    this.#logger[clientLeft ? 'debug' : 'error'](message, this.#fieldsOf(error, request))
  }

  #fieldsOf(error: unknown, request: HttpRequest): LogFields {
    // The logger sanitizes only Errors, and code also rejects with an HTTP client's response.
    const logged = error instanceof Error ? error : sanitizeError(error)
    return {
      error: logged,
      method: request.method,
      path: loggablePath(request, this.#secretParameters),
    }
  }
}

/** Gives a handler's answer the headers that belong to its status, such as `Allow`. */
function withErrorHeaders(answer: unknown, error: unknown): HttpResponse {
  const response = asResponse(answer, statusOf(error))
  if (!(error instanceof HttpError) || error.status !== response.status) return response
  return response.withHeaders({ ...error.headers, ...response.headers })
}

/** A response stays as it is; plain data gets `status`, so that a failure never reads as 200. */
export function asResponse(answer: unknown, status: number): HttpResponse {
  const response = toResponse(answer)
  const isPlain = !(answer instanceof HttpResponse || answer instanceof Response)
  return isPlain ? response.withStatus(status) : response
}

/** Resolves an entry of `exceptions.handlers`. A class is added to `roots`, to be checked at boot. */
export function planExceptionHandler(
  entry: ExceptionHandlerEntry,
  container: RouteServices,
  roots: WiringRoot[],
): NamedHandler {
  const name = entry.name || '(anonymous)'
  if (!isClass(entry)) return { name, handle: entry as NamedHandler['handle'] }
  if (typeof (entry.prototype as Partial<ExceptionHandler>).handle !== 'function') {
    throw new TenonError('TENON_INVALID_EXCEPTION_HANDLER', `${name} has no handle() method`, {
      hint: 'Give it handle(error, request), or remove it from exceptions.handlers.',
    })
  }
  roots.push(entry)
  const instance = container.resolver(entry as Class<ExceptionHandler>)
  return { name, handle: (error, request) => instance().handle(error, request) }
}
