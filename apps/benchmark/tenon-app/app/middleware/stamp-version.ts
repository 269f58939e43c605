import type { HttpRequest, HttpResponse, Next } from '@tenonjs/http-message'

export class StampVersion {
  async process(request: HttpRequest, next: Next): Promise<HttpResponse> {
    return (await next(request)).withHeader('x-api-version', '1')
  }
}
