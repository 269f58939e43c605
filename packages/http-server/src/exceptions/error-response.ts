import { createRequire } from 'node:module'
import { HttpError, HttpResponse, type HttpRequest } from '@tenonjs/http-message'
import { errorPage } from './error-page.js'
import { reportOf } from './error-report.js'

// Loaded at the first error, to keep it out of the boot.
const require = createRequire(import.meta.url)

/** The answer to an error that no exception handler took: JSON, unless the client prefers HTML. */
export function errorResponse(error: unknown, request: HttpRequest, debug: boolean): HttpResponse {
  const report = reportOf(error, debug)
  const options = {
    status: report.status,
    headers: error instanceof HttpError ? error.headers : {},
  }
  const Negotiator = require('negotiator') as typeof import('negotiator')
  const negotiator = new Negotiator({ headers: { accept: request.header('accept') } })
  const response =
    negotiator.mediaType(['application/json', 'text/html']) === 'text/html'
      ? HttpResponse.html(errorPage(report), options)
      : HttpResponse.json(report, options)
  return response.withAddedHeader('vary', 'Accept')
}
