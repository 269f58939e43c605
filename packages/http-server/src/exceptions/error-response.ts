import { createRequire } from 'node:module'
import { inspect } from 'node:util'
import { Context } from '@tenonjs/context'
import { messageOf, MessageTranslator, sanitizeError, TenonError } from '@tenonjs/contracts'
import { HttpError, HttpResponse, ValidationError, type HttpRequest } from '@tenonjs/http-message'
import { STATUS_CODES } from '../node-http.js'
import { escapeHtml, htmlPage } from './html.js'

export interface ErrorResponseOptions {
  readonly debug: boolean
  readonly devPage: boolean
  readonly appFolder: string
}

/** What a client is told about a failure. */
interface ErrorReport {
  readonly status: number
  readonly code?: string
  readonly message: string
  readonly errors?: ValidationError['errors']
  readonly debug?: { readonly message: string; readonly stack: string }
}

const LOOPBACK_ADDRESS = /^(?:127(?:\.\d+){3}|::1)$/
const LOOPBACK_HOST = /^(?:(?:[\w-]+\.)*localhost|127(?:\.\d+){3}|\[::1\])(?::\d+)?$/i
const PROXY_HEADER =
  /^(?:via|forwarded|x-forwarded-.*|x-original-.*|.*-(?:real|client|connecting)-ip)$/

// For negotiator, which is loaded at the first error to keep it out of the boot.
const require = createRequire(import.meta.url)

/** The answer to an error that no exception handler took: JSON, unless the client prefers HTML. */
export async function errorResponse(
  error: unknown,
  request: HttpRequest,
  { debug, devPage, appFolder }: ErrorResponseOptions,
): Promise<HttpResponse> {
  let report = publicReport(error)
  report = { ...report, message: translate(report.message) }
  const { status } = report
  const forDeveloper = status >= 500 && devPage && isLocalClient(request)
  if (forDeveloper || (status >= 500 && debug)) {
    const safe = sanitizeError(error)
    report = { ...report, debug: { message: messageOf(safe), stack: inspect(safe) } }
  }
  const options = { status, headers: error instanceof HttpError ? error.headers : {} }
  let response: HttpResponse
  if (!prefersHtml(request)) response = HttpResponse.json(report, options)
  else if (!forDeveloper) response = HttpResponse.html(errorPage(report), options)
  else {
    // If the page itself fails, the plain one still shows the stack.
    const page = await import('./dev-page.js')
      .then(({ renderDevPage }) => renderDevPage(error, status, request, appFolder))
      .catch(() => errorPage(report))
    response = HttpResponse.html(page, options).withHeaders({
      'cache-control': 'no-store',
      'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'",
    })
  }
  return response.withAddedHeader('vary', 'Accept')
}

/** Translates a message that is a key in the app's language files. */
function translate(message: string, values?: Record<string, unknown>): string {
  const container = Context.current()?.container
  try {
    if (!container?.has(MessageTranslator)) return message
    return container.get(MessageTranslator).find(message, values) || message
  } catch {
    // A broken translation must not hide the error.
    return message
  }
}

/** For a `ValidationError` with messages to translate, a copy in the context's locale. */
export function withTranslatedMessages(error: unknown): unknown {
  if (!(error instanceof ValidationError) || error.constructor !== ValidationError) return error
  const entries = Object.entries(error.errors).map(
    ([field, all]) => [field, all.map((one) => translate(one, { field }))] as const,
  )
  const isSame = entries.every(([field, all]) =>
    all.every((one, index) => one === error.errors[field]![index]),
  )
  return isSame ? error : new ValidationError(Object.fromEntries(entries))
}

export function statusOf(error: unknown): number {
  if (error instanceof HttpError) return error.status
  // A bare `status` is often another server's answer. `expose` marks the http-errors convention.
  const { status, expose } = (error ?? {}) as { status?: number; expose?: unknown }
  const isOwnStatus = typeof expose === 'boolean' && Number.isInteger(status)
  return isOwnStatus && status! >= 400 && status! <= 599 ? status! : 500
}

function publicReport(error: unknown): ErrorReport {
  const status = statusOf(error)
  const isOurs = error instanceof TenonError
  const { expose } = (error ?? {}) as { expose?: unknown }
  // Another library's 5xx message may hold secrets. A TenonError's summary is meant for the client.
  const exposed =
    error instanceof HttpError ||
    (expose === true && (status < 500 || (isOurs && Reflect.get(error, 'status') === status)))
  if (!exposed) return { status, message: STATUS_CODES[status] ?? 'Error' }
  if (!isOurs) return { status, message: messageOf(error) }
  const report = { status, code: error.code, message: error.summary }
  return error instanceof ValidationError ? { ...report, errors: error.errors } : report
}

function prefersHtml(request: HttpRequest): boolean {
  const Negotiator = require('negotiator') as typeof import('negotiator')
  const negotiator = new Negotiator({ headers: { accept: request.header('accept') } })
  return negotiator.mediaType(['application/json', 'text/html']) === 'text/html'
}

/**
 * A loopback address is not enough. A tunnel or a proxy on this machine relays strangers, and
 * another site can reach the port from the developer's browser, by DNS rebinding or by CORS.
 */
export function isLocalClient(request: HttpRequest): boolean {
  const origin = request.header('origin')?.replace(/^https?:\/\//, '')
  // Under `Referrer-Policy: no-referrer`, a page's own form is sent with `Origin: null`.
  const isOwnPage = request.header('sec-fetch-site') === 'same-origin'
  return (
    LOOPBACK_ADDRESS.test(request.ip) &&
    LOOPBACK_HOST.test(request.header('host', '')) &&
    (origin === undefined || isOwnPage || LOOPBACK_HOST.test(origin)) &&
    !Object.keys(request.headers).some((name) => PROXY_HEADER.test(name))
  )
}

function errorPage({ status, message, errors = {}, debug }: ErrorReport): string {
  const title = `${status} ${message}`
  const items = Object.entries(errors).flatMap(([field, messages]) =>
    messages.map((text) => `<li>${escapeHtml(field === '' ? text : `${field}: ${text}`)}</li>`),
  )
  return htmlPage(
    title,
    [
      `<h1>${escapeHtml(title)}</h1>`,
      items.length > 0 ? `<ul>${items.join('')}</ul>` : '',
      debug ? `<pre>${escapeHtml(debug.stack)}</pre>` : '',
    ].join(''),
  )
}
