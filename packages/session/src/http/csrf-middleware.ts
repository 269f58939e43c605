import {
  HttpError,
  type HttpMiddleware,
  type HttpRequest,
  type HttpResponse,
  type MiddlewareOpenApi,
  type Next,
} from '@tenonjs/http-message'
import { assertShape, getPath, shape, type Shape } from '@tenonjs/support'
import { currentSession } from '../current-session.js'

export interface CsrfOptions {
  /** Requests that need no token: paths, where `*` is any text, or tests. */
  readonly except?: readonly (string | ((request: HttpRequest) => boolean))[] | undefined
}

export const CSRF_SHAPE: Shape = shape.object({
  except: shape.list(shape.union(shape.string(), shape.function())),
})

export const TOKEN_FIELD = '_token'

const SAFE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS'])

/** Answers 403 to a request that may change something and lacks the session's token. */
export class CsrfMiddleware implements HttpMiddleware {
  static inject = [{ config: 'session.csrf', default: {} }]
  static readonly openapi: MiddlewareOpenApi = ({ method, config }) =>
    SAFE_METHODS.has(method)
      ? undefined
      : {
          responses: { 403: 'The CSRF token is missing or out of date' },
          security: { csrf: { type: 'apiKey', in: 'header', name: 'X-CSRF-Token' } },
          // An exception may be a function of the request, so any route may be exempt.
          optional: config.get<readonly unknown[]>('session.csrf.except', []).length > 0,
        }

  readonly #except: NonNullable<CsrfOptions['except']>

  constructor(options: CsrfOptions = {}) {
    assertShape(CSRF_SHAPE, options, 'CSRF options')
    this.#except = options.except ?? []
  }

  process(request: HttpRequest, next: Next): Promise<HttpResponse> {
    if (SAFE_METHODS.has(request.method) || this.#isExempt(request)) return next(request)
    const session = currentSession()
    // Never from the query: URLs end up in logs and in Referer headers.
    const offered = [request.header('x-csrf-token'), getPath(request.body, TOKEN_FIELD)]
    if (offered.some((token) => session.verifyToken(token))) return next(request)
    throw new HttpError(403, 'The CSRF token is missing or out of date. Reload the page.', {
      code: 'TENON_CSRF_MISMATCH',
      hint: 'Send session.token() as the _token field or the X-CSRF-Token header.',
    })
  }

  #isExempt(request: HttpRequest): boolean {
    // Compared with `true`, because the promise from an async rule is always truthy.
    return this.#except.some((rule) =>
      typeof rule === 'string' ? request.is(rule) : (rule(request) as unknown) === true,
    )
  }
}
