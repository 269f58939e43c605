import type { HttpRequest, HttpResponse, Next } from '@tenonjs/http-message'

/** Tells the browser's developer tools how long the app took. */
export class ServerTiming {
  async process(request: HttpRequest, next: Next): Promise<HttpResponse> {
    const started = performance.now()
    const response = await next(request)
    const elapsed = (performance.now() - started).toFixed(1)
    return response.withHeader('server-timing', `app;dur=${elapsed}`)
  }
}
