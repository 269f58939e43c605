import { Context } from '@tenonjs/context'
import { token, type Logger } from '@tenonjs/contracts'
import { HttpError, HttpResponse, toResponse, type HttpRequest } from '@tenonjs/http-message'
import { statusOf } from './error-report.js'
import { errorResponse } from './error-response.js'

export interface NamedHandler {
  readonly name: string
  readonly handle: (error: unknown, request: HttpRequest) => unknown
}

/** Per request, because one error object can fail many requests, and each is worth a line. */
const Logged = token<Set<unknown>>('logged errors')

/** Turns what a handler or a middleware threw into a response, for one server. */
export class ExceptionChain {
  readonly #handlers: readonly NamedHandler[]
  readonly #logger: Logger
  readonly #debug: boolean

  constructor(handlers: readonly NamedHandler[], logger: Logger, debug: boolean) {
    this.#handlers = handlers
    this.#logger = logger
    this.#debug = debug
  }

  /** Never rejects. The response has `error` set. */
  async respond(error: unknown, request: HttpRequest): Promise<HttpResponse> {
    if (statusOf(error) >= 500) this.#log('The request failed', error, request)
    for (const { name, handle } of this.#handlers) {
      try {
        const answer = await handle(error, request)
        if (answer != null) return completed(answer, error).withError(error)
      } catch (failure) {
        this.#log(`The exception handler ${name} failed`, failure, request)
      }
    }
    return errorResponse(error, request, this.#debug).withError(error)
  }

  #log(message: string, error: unknown, request: HttpRequest): void {
    const logged = Context.current() && Context.getOrSet(Logged, () => new Set())
    if (logged?.has(error)) return
    logged?.add(error)
    const clientLeft = (error as Error | undefined)?.name === 'AbortError' && request.signal.aborted
    const fields = { error, method: request.method, path: request.pathname }
    this.#logger[clientLeft ? 'debug' : 'error'](message, fields)
  }
}

/** Gives a handler's answer the headers that belong to its status, such as `Allow`. */
function completed(answer: unknown, error: unknown): HttpResponse {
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
