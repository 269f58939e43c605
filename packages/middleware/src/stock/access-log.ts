import { Logger } from '@tenonjs/contracts'
import type { HttpRequest, HttpResponse, Next } from '@tenonjs/http-message'
import { assertShape, shape, type Shape } from '@tenonjs/support'

/** The `accessLog` config section. */
export interface AccessLogConfig {
  /** Paths to leave out, as for `request.is()`. */
  readonly except?: readonly string[]
  /** Route parameters that hold a secret, besides those with a name such as `token` or `apiKey`. */
  readonly secretParameters?: readonly string[]
}

export const accessLogShape: Shape = shape.object({
  except: shape.list(shape.string()),
  secretParameters: shape.list(shape.string()),
})

const SECRET_NAME = /(token|secret|password|signature|key|otp|jwt)$/i

/**
 * The request's path or, if one of its route's parameters holds a secret, the route's pattern.
 * @param secretParameters Names that are secret, besides those such as `token` or `apiKey`.
 */
export function loggablePath(
  request: HttpRequest,
  secretParameters: readonly string[] = [],
): string {
  const { matchedRoute, params, pathname } = request
  const isSecret = (name: string): boolean =>
    SECRET_NAME.test(name) || secretParameters.includes(name)
  return matchedRoute && Object.keys(params).some(isSecret) ? matchedRoute.pattern : pathname
}

/** Logs a line for each request. It leaves out the query, and a path that holds a secret. */
export class AccessLogMiddleware {
  static readonly inject = [Logger, { config: 'accessLog' }]
  readonly #logger: Pick<Logger, 'info'>
  readonly #except: readonly string[]
  readonly #secretParameters: readonly string[]

  constructor(logger: Pick<Logger, 'info'>, config: AccessLogConfig = {}) {
    assertShape(accessLogShape, config, 'access log options')
    this.#logger = logger
    this.#except = config.except ?? []
    this.#secretParameters = config.secretParameters ?? []
  }

  async process(request: HttpRequest, next: Next): Promise<HttpResponse> {
    if (this.#except.length > 0 && request.is(...this.#except)) return next(request)
    const start = performance.now()
    const response = await next(request)
    this.#logger.info('request', {
      method: request.method,
      path: loggablePath(request, this.#secretParameters),
      route: request.matchedRoute?.pattern,
      status: response.status,
      durationMs: Math.round((performance.now() - start) * 100) / 100,
      ip: request.ip,
    })
    return response
  }
}
