import { Context } from '@tenonjs/context'
import type { HttpMiddleware, HttpRequest, HttpResponse, Next } from '@tenonjs/http-message'
import { SessionManager } from '../session-manager.js'
import { Session } from '../session.js'

export interface SessionMiddlewareOptions {
  /** Whether opening a page sets `previousUrl()`, which costs a write. Default `true`. */
  readonly previousUrl?: boolean | undefined
}

/** Opens the session, and saves it before the response is sent, even after an error. */
export class SessionMiddleware implements HttpMiddleware {
  static inject = [SessionManager, { config: 'session', default: {} }]

  readonly #sessions: SessionManager
  readonly #tracksPages: boolean

  constructor(sessions: SessionManager, options: SessionMiddlewareOptions = {}) {
    this.#sessions = sessions
    this.#tracksPages = options.previousUrl ?? true
  }

  async process(request: HttpRequest, next: Next): Promise<HttpResponse> {
    const scope = Context.current()
    if (!scope) return await Context.run(() => this.process(request, next))
    const session = await this.#sessions.open(request.header('cookie'))
    scope.set(Session, session)
    const response = await next(request)
    const url = this.#tracksPages ? pageUrl(request, response) : undefined
    if (url !== undefined) session.setPreviousUrl(url)
    const cookie = await this.#sessions.save(session, request)
    return cookie === undefined ? response : withSessionCookie(response, cookie)
  }
}

/** A shared cache that kept this response would hand the session to other visitors. */
function withSessionCookie(response: HttpResponse, cookie: string): HttpResponse {
  const result = response.withAddedHeader('set-cookie', cookie)
  const rules = response
    .header('cache-control')
    ?.split(',')
    .map((rule) => rule.trim())
  if (!rules || rules.includes('no-store')) return result
  const kept = rules.filter((rule) => !/^(public|private|s-maxage=.*)$/i.test(rule))
  return result.withHeader('cache-control', ['private', ...kept].join(', '))
}

const MAX_LENGTH = 2048

/** The path and query, if the request opened a page: no image, script call, prefetch or error. */
function pageUrl(request: HttpRequest, response: HttpResponse): string | undefined {
  if (response.status !== 200 || !response.header('content-type')?.startsWith('text/html')) {
    return undefined
  }
  if (request.method !== 'GET' || !isNavigation(request)) return undefined
  const url = localUrl(request)
  return url.length <= MAX_LENGTH ? url : undefined
}

/** Whether a browser is loading a page, after a link or a form. */
export function isNavigation(request: HttpRequest): boolean {
  return (
    request.header('accept', '').includes('text/html') &&
    !['x-requested-with', 'sec-purpose', 'purpose'].some((name) => request.header(name)) &&
    // A form in a frame, or one that a library such as Turbo sends, also shows the page it gets.
    (request.method !== 'GET' || request.header('sec-fetch-dest', 'document') === 'document')
  )
}

/** The request's path and query as the browser knows them, safe to redirect to. */
export function localUrl({ basePath, pathname, queryString }: HttpRequest): string {
  return localPath(basePath + pathname) + (queryString ? `?${queryString}` : '')
}

/** As a redirect's target, `//host` or `/\host` would leave the site. */
export const localPath = (path: string): string => path.replace(/^[/\\]*/, '/')
