import {
  HttpResponse,
  ValidationError,
  type Fields,
  type HttpMiddleware,
  type HttpRequest,
  type MiddlewareOpenApi,
  type Next,
} from '@tenonjs/http-message'
import { isPlainObject, parseSize, type Size } from '@tenonjs/support'
import { currentSession } from '../current-session.js'
import { oldInputOf } from '../data/old-input.js'
import { storedSize } from '../payload.js'
import { DEFAULTS } from '../session-options.js'
import { isNavigation, localPath, localUrl } from './session-middleware.js'

const FORM_TYPE = /^\s*(?:application\/x-www-form-urlencoded|multipart\/form-data)\s*(?:;|$)/i

/** Room in the session for its token, its previous URL and the flash markers. */
const RESERVED_BYTES = 4096

/**
 * Sends a browser back to its form when validation fails, with the errors and the old input in the
 * session. The empty fields of a GET form count as absent.
 */
export class FormMiddleware implements HttpMiddleware {
  static inject = [{ config: 'session', default: {} }]
  static readonly openapi: MiddlewareOpenApi = {
    responses: { 303: 'A browser is sent back to a form whose input is not valid' },
  }

  readonly #maxSize: number

  /** @param options `maxSize` is the session's. */
  constructor(options: { readonly maxSize?: Size | undefined } = {}) {
    this.#maxSize = parseSize(options.maxSize ?? DEFAULTS.maxSize)
  }

  /** @param except Names of fields that are never kept, besides passwords: `'forms:card,cvc'`. */
  async process(request: HttpRequest, next: Next, ...except: string[]): Promise<HttpResponse> {
    const response = await next(request.isMethod('GET') ? withoutEmptyFields(request) : request)
    const { error } = response
    // Another status means that an exception handler chose the answer.
    if (!(error instanceof ValidationError) || response.status !== 422) return response
    const target = isNavigation(request) ? formUrl(request) : undefined
    if (target === undefined) return response

    const session = currentSession()
    const secrets: unknown[] = []
    const input = oldInputOf(request.all(), except, secrets)
    const errors = withoutSecrets(error.errors, secrets)
    // Input that does not fit stays in the browser, behind the 422 page's Back button.
    const size = storedSize({ data: session.all(), input, errors })
    if (size + Math.min(RESERVED_BYTES, this.#maxSize / 4) > this.#maxSize) return response
    session.flashInput(input)
    session.flashErrors(errors)
    // Made from the 422, to keep the cookies and headers that inner middleware set.
    return response
      .withStatus(303)
      .withBody(undefined)
      .withoutHeader('content-type')
      .withHeaders(HttpResponse.redirect(target).headers)
  }
}

/** A browser sends every field of a filter form, also those that the visitor left empty. */
function withoutEmptyFields(request: HttpRequest): HttpRequest {
  return /=(?:&|$)/.test(localUrl(request)) ? request.withQuery(filled(request.query())) : request
}

function filled(fields: Fields): Fields {
  const entries = Object.entries(fields).flatMap(([name, value]): [string, unknown][] => {
    if (value === '') return []
    if (typeof value !== 'object' || value === null) return [[name, value]]
    const rest = Array.isArray(value)
      ? value.filter((item) => item !== '')
      : filled(value as Fields)
    return Object.keys(rest).length > 0 ? [[name, rest]] : []
  })
  return Object.fromEntries(entries)
}

/** The page that the request was sent from, if it is a form's and that page is this site's. */
function formUrl(request: HttpRequest): string | undefined {
  const isGet = request.isMethod('GET')
  if (!isGet && !FORM_TYPE.test(request.header('content-type', ''))) return undefined
  const page = ownReferer(request) ?? currentSession().previousUrl()
  if (!isGet || page === undefined) return page
  // A filter form is on the page that it loads. Going back to the URL that failed would loop.
  const own = localUrl(request)
  return page !== own && page.split('?')[0] === own.split('?')[0] ? page : undefined
}

function ownReferer({ headers, host }: HttpRequest): string | undefined {
  const url = URL.parse(String(headers.referer))
  return url?.host === host.toLowerCase() ? localPath(url.pathname) + url.search : undefined
}

/** Some schema libraries quote the value in a message: `Invalid format: Received "hunter2"`. */
function withoutSecrets(
  errors: ValidationError['errors'],
  secrets: unknown[],
): ValidationError['errors'] {
  const quoted = textsIn(secrets).flatMap((text) => [
    `"${text}"`,
    `'${text}'`,
    JSON.stringify(text),
  ])
  const hide = (message: string): string =>
    quoted.reduce((text, secret) => text.replaceAll(secret, '"…"'), message)
  return Object.fromEntries(
    Object.entries(errors).map(([field, messages]) => [field, messages.map(hide)]),
  )
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return value === '' ? [] : [value]
  return Array.isArray(value) || isPlainObject(value) ? Object.values(value).flatMap(textsIn) : []
}
