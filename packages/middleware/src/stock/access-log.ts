import { Logger } from '@tenonjs/contracts'
import type { HttpRequest, HttpResponse, Next } from '@tenonjs/http-message'
import { assertShape, shape, type Shape } from '@tenonjs/support'

/** The `accessLog` config section. */
export interface AccessLogConfig {
  /** Paths to leave out, as for `request.is()`. */
  readonly except?: readonly string[]
}

export const accessLogShape: Shape = shape.object({ except: shape.list(shape.string()) })

/** Logs a line for each request. It leaves out the query, which may hold secrets. */
export class AccessLogMiddleware {
  static readonly inject = [Logger, { config: 'accessLog' }]
  readonly #logger: Pick<Logger, 'info'>
  readonly #except: readonly string[]

  constructor(logger: Pick<Logger, 'info'>, config: AccessLogConfig = {}) {
    assertShape(accessLogShape, config, 'access log options')
    this.#logger = logger
    this.#except = config.except ?? []
  }

  async process(request: HttpRequest, next: Next): Promise<HttpResponse> {
    if (this.#except.length > 0 && request.is(...this.#except)) return next(request)
    const start = performance.now()
    const response = await next(request)
    this.#logger.info('request', {
      method: request.method,
      path: request.pathname,
      route: request.matchedRoute?.pattern,
      status: response.status,
      durationMs: Math.round((performance.now() - start) * 100) / 100,
      ip: request.ip,
    })
    return response
  }
}
