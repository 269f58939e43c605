import { Context } from '@tenonjs/context'
import { TenonError } from '@tenonjs/contracts'
import { HttpRequest, HttpResponse, type Next } from '@tenonjs/http-message'
import { isPromiseLike } from '@tenonjs/support'
import { describeType } from '../describe-type.js'
import type { ResolvedMiddleware } from './entry-resolver.js'

type MaybeAsyncResponse = HttpResponse | Promise<HttpResponse>
type Layer = (request: HttpRequest) => MaybeAsyncResponse
/** Turns an error into a response. It must not throw. */
type Recover = (error: unknown, request: HttpRequest) => MaybeAsyncResponse
/** Turns any other result into a response. It may throw. */
type Convert = (result: unknown, request: HttpRequest) => MaybeAsyncResponse

export type Process = (request: HttpRequest, next: Next, ...args: unknown[]) => unknown

export function rejectResult(who: string, hint: string): Convert {
  return (result) => {
    const summary = `${who} returned ${describeType(result)}, not a response`
    throw new TenonError('TENON_NO_RESPONSE', summary, { hint })
  }
}

/** Returns a function that turns a layer's result, or its promise, into a response. */
function responseNormalizer(
  convert: Convert,
  recover: Recover,
): (result: unknown, request: HttpRequest) => MaybeAsyncResponse {
  const finish = (result: unknown, request: HttpRequest): MaybeAsyncResponse => {
    if (result instanceof HttpResponse) return result
    try {
      return convert(result, request)
    } catch (error) {
      return recover(error, request)
    }
  }
  return (result, request) =>
    isPromiseLike(result)
      ? Promise.resolve(result).then(
          (value) => finish(value, request),
          (error: unknown) => recover(error, request),
        )
      : finish(result, request)
}

export function handlerLayer(
  handler: (request: HttpRequest) => unknown,
  recover: Recover,
  convert: Convert,
): Layer {
  const normalize = responseNormalizer(convert, recover)
  return (request) => {
    let result: unknown
    try {
      result = handler(request)
    } catch (error) {
      return recover(error, request)
    }
    return normalize(result, request)
  }
}

export function middlewareLayer(
  middleware: ResolvedMiddleware,
  process: Process,
  inner: Layer,
  recover: Recover,
): Layer {
  const { args } = middleware
  // These errors are logged, and the parameters in 'alias:a,b' may be credentials.
  const name = middleware.name.split(':')[0]!
  const hint = 'End every path through it with "return next(request)" or a response of its own.'
  const normalize = responseNormalizer(rejectResult(`the middleware ${name}`, hint), recover)
  // `return next(request)` gives a promise that is already normalized, so it is passed on as it is.
  // Requests can share these variables, because they are set only during the synchronous call.
  let running = false
  let nextPromise: Promise<HttpResponse> | undefined

  const next: Next = (request) => {
    if (!(request instanceof HttpRequest)) throw notARequest(name, request)
    Context.current()?.set(HttpRequest, request)
    const response = Promise.resolve(inner(request))
    if (running) nextPromise = response
    return response
  }

  return (request) => {
    running = true
    try {
      const result = process(request, next, ...args)
      return nextPromise !== undefined && result === nextPromise
        ? nextPromise
        : normalize(result, request)
    } catch (error) {
      return recover(error, request)
    } finally {
      running = false
      nextPromise = undefined
    }
  }
}

function notARequest(name: string, given: unknown): TenonError {
  const summary = `the middleware ${name} gave next() ${describeType(given)}, not a request`
  return new TenonError('TENON_INVALID_NEXT', summary, {
    hint: 'Call next(request). To fail, throw.',
  })
}
