import type { HttpRequest, HttpResponse } from '@tenonjs/http-message'

const MAX_LENGTH = 2048

/** The path and query, if the request opened a page: no image, script call, prefetch or error. */
export function pageUrl(request: HttpRequest, response: HttpResponse): string | undefined {
  if (response.status !== 200 || !response.header('content-type')?.startsWith('text/html')) {
    return undefined
  }
  const isNavigation =
    request.method === 'GET' &&
    request.header('accept', '').includes('text/html') &&
    request.header('sec-fetch-dest', 'document') === 'document' &&
    !['x-requested-with', 'sec-purpose', 'purpose'].some((name) => request.header(name))
  if (!isNavigation) return undefined
  // As a redirect's target, `//host` or `/\host` would leave the site.
  const path = request.pathname.replace(/^[/\\]*/, '/')
  const url = request.queryString ? `${path}?${request.queryString}` : path
  return url.length <= MAX_LENGTH ? url : undefined
}
