import { createRequire } from 'node:module'
import { inspect } from 'node:util'
import { messageOf } from '@tenonjs/contracts'
import { HttpError, HttpResponse, ValidationError, type HttpRequest } from '@tenonjs/http-message'
import { STATUS_CODES } from '../node-http.js'

/** What a client is told about a failure. */
export interface ErrorReport {
  readonly status: number
  readonly code?: string
  readonly message: string
  readonly errors?: ValidationError['errors']
  readonly debug?: { readonly message: string; readonly stack: string }
}

export function statusOf(error: unknown): number {
  if (error instanceof HttpError) return error.status
  // A bare `status` is often another server's answer. `expose` marks the http-errors convention.
  const { status, expose } = (error ?? {}) as { status?: number; expose?: unknown }
  const meant = typeof expose === 'boolean' && Number.isInteger(status)
  return meant && status! >= 400 && status! <= 599 ? status! : 500
}

function reportOf(error: unknown, debug: boolean): ErrorReport {
  const report = publicReport(error, statusOf(error))
  if (!debug || report.status < 500) return report
  return { ...report, debug: { message: messageOf(error), stack: inspect(error) } }
}

function publicReport(error: unknown, status: number): ErrorReport {
  if (error instanceof HttpError) {
    const report = { status, code: error.code, message: error.summary }
    return error instanceof ValidationError ? { ...report, errors: error.errors } : report
  }
  const exposed = status < 500 && (error as { expose: boolean }).expose
  return { status, message: exposed ? messageOf(error) : (STATUS_CODES[status] ?? 'Error') }
}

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

const STYLE =
  ':root{color-scheme:light dark}body{font:1rem/1.5 system-ui,sans-serif;max-width:60rem;' +
  'margin:4rem auto;padding:0 1rem}pre{overflow:auto;padding:1rem;background:#8882}'

const escape = (text: string): string =>
  text.replaceAll(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)

function errorPage({ status, message, errors = {}, debug }: ErrorReport): string {
  const title = escape(`${status} ${message}`)
  const items = Object.entries(errors).flatMap(([field, messages]) =>
    messages.map((text) => `<li>${escape(field === '' ? text : `${field}: ${text}`)}</li>`),
  )
  return [
    '<!doctype html><html lang="en"><head><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${title}</title><style>${STYLE}</style></head><body><h1>${title}</h1>`,
    items.length > 0 ? `<ul>${items.join('')}</ul>` : '',
    debug ? `<pre>${escape(debug.stack)}</pre>` : '',
    '</body></html>',
  ].join('')
}
