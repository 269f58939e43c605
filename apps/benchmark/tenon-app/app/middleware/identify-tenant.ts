import type { HttpRequest, HttpResponse, Next } from '@tenonjs/http-message'

export class IdentifyTenant {
  process(request: HttpRequest, next: Next): Promise<HttpResponse> {
    return next(request.withAttribute('tenant', request.header('x-tenant')))
  }
}
