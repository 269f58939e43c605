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

const PARAMETER_NAME = /(?<=\{\s*)[A-Za-z_][\w-]*/g
const SECRET_NAME = /(token|secret|password|signature|key|otp|jwt)$/i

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
    if (request.is(...this.#except)) return next(request)
    const start = performance.now()
    const response = await next(request)
    const route = request.matchedRoute?.pattern
    this.#logger.info('request', {
      method: request.method,
      path: route && this.#hasSecret(route) ? route : request.pathname,
      route,
      status: response.status,
      durationMs: Math.round((performance.now() - start) * 100) / 100,
      ip: request.ip,
    })
    return response
  }

  #hasSecret(pattern: string): boolean {
    const names = pattern.match(PARAMETER_NAME) ?? []
    return names.some((name) => SECRET_NAME.test(name) || this.#secretParameters.includes(name))
  }
}
