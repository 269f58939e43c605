import { Context } from '@tenonjs/context'
import { token, type LogFields } from '@tenonjs/contracts'
import { HttpError, HttpResponse, toResponse, type HttpRequest } from '@tenonjs/http-message'
import type { ServerLogger } from '../transport/site.js'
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
  readonly #logger: ServerLogger
  readonly #debug: boolean

  constructor(handlers: readonly NamedHandler[], logger: ServerLogger, debug: boolean) {
    this.#handlers = handlers
    this.#logger = logger
    this.#debug = debug
  }

  /** Never rejects. The response has `error` set. */
  async respond(error: unknown, request: HttpRequest): Promise<HttpResponse> {
    const response = await this.#answer(error, request)
    const { status } = response
    if (status >= 500 || statusOf(error) >= 500) {
      // A handler that redirects or refuses expected this error. One that wraps all in a 200 did not.
      if (status < 300 || status >= 500) this.#log('The request failed', error, request)
      else this.#logger.debug('An exception handler took an error', fieldsOf(error, request))
    }
    return response.withError(error)
  }

  async #answer(error: unknown, request: HttpRequest): Promise<HttpResponse> {
    for (const { name, handle } of this.#handlers) {
      try {
        const answer = await handle(error, request)
        if (answer != null) return completed(answer, error)
      } catch (failure) {
        if (failure !== error) this.#log(`The exception handler ${name} failed`, failure, request)
      }
    }
    return errorResponse(error, request, this.#debug)
  }

  #log(message: string, error: unknown, request: HttpRequest): void {
    const logged = Context.current() && Context.getOrSet(Logged, () => new Set())
    if (logged?.has(error)) return
    logged?.add(error)
    const clientLeft = (error as Error | undefined)?.name === 'AbortError' && request.signal.aborted
    this.#logger[clientLeft ? 'debug' : 'error'](message, fieldsOf(error, request))
  }
}

function fieldsOf(error: unknown, request: HttpRequest): LogFields {
  return { error, method: request.method, path: request.pathname }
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
