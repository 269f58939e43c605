import { Context } from '@tenonjs/context'
import { TenonError } from '@tenonjs/contracts'
import { HttpRequest, HttpResponse, type Next } from '@tenonjs/http-message'
import { describeValue, isPromiseLike } from '@tenonjs/support'

/** A response, with no promise round it if nothing had to be waited for. */
export type Outcome = HttpResponse | Promise<HttpResponse>

export type Layer = (request: HttpRequest) => Outcome

/** Makes the response for a throw. It must not throw itself. */
export type Recover = (error: unknown, request: HttpRequest) => Outcome

/** Makes the response for a result that is not one. It may throw. */
export type Convert = (result: unknown, request: HttpRequest) => HttpResponse

export function refuseResult(who: string, hint: string): Convert {
  return (result) => {
    const summary = `${who} returned ${describeValue(result)}, not a response`
    throw new TenonError('TENON_NO_RESPONSE', summary, { hint })
  }
}

/** Turns whatever a call gave into a response, with at most one more promise. */
function settler(
  convert: Convert,
  recover: Recover,
): (result: unknown, request: HttpRequest) => Outcome {
  const finish = (result: unknown, request: HttpRequest): Outcome => {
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

export function coreLayer(
  handler: (request: HttpRequest) => unknown,
  recover: Recover,
  convert: Convert,
): Layer {
  const settle = settler(convert, recover)
  return (request) => {
    let result: unknown
    try {
      result = handler(request)
    } catch (error) {
      return recover(error, request)
    }
    return settle(result, request)
  }
}

export function middlewareLayer(
  name: string,
  process: (request: HttpRequest, next: Next) => unknown,
  inner: Layer,
  recover: Recover,
): Layer {
  const hint = 'End every path through it with "return next(request)" or a response of its own.'
  const settle = settler(refuseResult(`the middleware ${name}`, hint), recover)
  // A middleware that only hands on the promise from `next` needs no promise of its own. These two
  // tell that case, and hold something only while the middleware's synchronous part runs.
  let running = false
  let fromNext: Promise<HttpResponse> | undefined

  const next: Next = (request) => {
    if (!(request instanceof HttpRequest)) throw notARequest(name, request)
    Context.current()?.set(HttpRequest, request)
    const response = Promise.resolve(inner(request))
    if (running) fromNext = response
    return response
  }

  return (request) => {
    running = true
    try {
      const result = process(request, next)
      return fromNext !== undefined && result === fromNext ? fromNext : settle(result, request)
    } catch (error) {
      return recover(error, request)
    } finally {
      running = false
      fromNext = undefined
    }
  }
}

function notARequest(name: string, given: unknown): TenonError {
  const summary = `the middleware ${name} gave next() ${describeValue(given)}, not a request`
  return new TenonError('TENON_INVALID_NEXT', summary, {
    hint: 'Call next(request). To fail, throw.',
  })
}
