import { HttpResponse, type HttpRequest, type Next } from '@tenonjs/http-message'
import { assertShape, shape, type Shape } from '@tenonjs/support'

/** The `securityHeaders` config section: values by header name, or `false` to send none. */
export type SecurityHeadersConfig = Readonly<Record<string, string | false>>

const HSTS = 'strict-transport-security'

export const securityHeadersDefaults: SecurityHeadersConfig = {
  'content-security-policy': "base-uri 'self'; object-src 'none'; frame-ancestors 'self'",
  'cross-origin-opener-policy': 'same-origin',
  'referrer-policy': 'strict-origin-when-cross-origin',
  [HSTS]: 'max-age=31536000',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'SAMEORIGIN',
}

export const securityHeadersShape: Shape = shape.record(
  shape.union(shape.string(), shape.oneOf(false)),
)

/** Adds protective headers to each response, except those that it already has. */
export class SecurityHeadersMiddleware {
  static readonly inject = [{ config: 'securityHeaders' }]
  readonly #overHttps: HttpResponse['headers']
  readonly #overHttp: HttpResponse['headers']

  constructor(config: SecurityHeadersConfig = {}) {
    assertShape(securityHeadersShape, config, 'security headers')
    let template = HttpResponse.empty()
    for (const [name, value] of Object.entries({ ...securityHeadersDefaults, ...config })) {
      template = value ? template.withHeader(name, value) : template.withoutHeader(name)
    }
    this.#overHttps = template.headers
    this.#overHttp = template.withoutHeader(HSTS).headers
  }

  async process(request: HttpRequest, next: Next): Promise<HttpResponse> {
    const response = await next(request)
    const headers = request.secure ? this.#overHttps : this.#overHttp
    return response.withHeaders({ ...headers, ...response.headers })
  }
}
