import { unescape } from 'node:querystring'
import { TenonError, type ServiceContainer } from '@tenonjs/contracts'
import { HttpServer } from '@tenonjs/http-server'
import type { Session, SessionManager } from '@tenonjs/session'
import { assertShape, shape } from '@tenonjs/support'
import { importComponent, type Peer } from '@tenonjs/support/component'
import { CookieJar } from 'tough-cookie'
import { openSocket, type TestSocket } from './test-socket.js'
import { toRequest, type RequestOptions } from './request-options.js'
import { TestResponse } from './test-response.js'

const MAX_REDIRECTS = 10
/** `@tenonjs/auth` binds a function that gives the headers for a user. */
const ACTING_AS = Symbol.for('tenon.auth.acting-as')
const SESSION_PEER: Peer = {
  name: '@tenonjs/session',
  neededBy: "a test client's session",
  code: 'TENON_TEST_NO_SESSION',
}

/** A read-only session. Declared here so that these types work without `@tenonjs/session`. */
export interface TestSession {
  get<T = unknown>(key: string): T | undefined
  has(key: string): boolean
  all(): Readonly<Record<string, unknown>>
  old(key: string): unknown
  errors(): Readonly<Record<string, readonly string[]>>
  getId(): string
}

export interface ClientOptions {
  /** Sent with every request. */
  readonly headers?: Readonly<Record<string, string>>
  /** Default `http://localhost`. */
  readonly origin?: string
  /** The address that requests seem to come from. */
  readonly ip?: string
  /** A key of `server.servers`. Default: the first. */
  readonly server?: string
}

const OPTIONS = shape.object({
  headers: shape.record(shape.string()),
  origin: shape.custom(
    "an origin, such as 'https://shop.test'",
    (value) => typeof value === 'string' && /^https?:/i.test(value) && URL.canParse(value),
  ),
  ip: shape.string(),
  server: shape.string(),
})

type HeadersForUser = (user: object, options: object) => Record<string, string>

type ResponseListener = (exchange: {
  readonly method: string
  readonly url: URL
  readonly response: TestResponse
}) => unknown

const responseListeners = new WeakMap<ServiceContainer, ResponseListener[]>()
/** The request that each response answers, which after a redirect is not the first. */
const requests = new WeakMap<Response, Request>()

/** One visitor: calls the app without a port, and keeps cookies as a browser does. */
export class TestClient {
  readonly #container: ServiceContainer
  readonly #options: ClientOptions
  readonly #origin: string
  readonly #jar = new CookieJar()
  #userHeaders: Readonly<Record<string, string>> = {}

  constructor(container: ServiceContainer, options: ClientOptions = {}) {
    assertShape(OPTIONS, options, 'client options')
    this.#container = container
    this.#options = options
    this.#origin = new URL(options.origin ?? 'http://localhost').origin
  }

  get(path: string, options?: RequestOptions): Promise<TestResponse> {
    return this.request('GET', path, options)
  }

  post(path: string, options?: RequestOptions): Promise<TestResponse> {
    return this.request('POST', path, options)
  }

  put(path: string, options?: RequestOptions): Promise<TestResponse> {
    return this.request('PUT', path, options)
  }

  patch(path: string, options?: RequestOptions): Promise<TestResponse> {
    return this.request('PATCH', path, options)
  }

  delete(path: string, options?: RequestOptions): Promise<TestResponse> {
    return this.request('DELETE', path, options)
  }

  /** Resolves once the body has been read, and any `afterResponse()` work is done. */
  async request(method: string, path: string, options?: RequestOptions): Promise<TestResponse> {
    const response = await this.stream(method, path, options)
    const bytes = new Uint8Array(await response.arrayBuffer())
    await this.#container.get(HttpServer).settled()
    const result = new TestResponse(response, bytes)
    const sent = requests.get(response)!
    for (const listener of responseListeners.get(this.#container) ?? [])
      await listener({ method: sent.method, url: new URL(sent.url), response: result })
    return result
  }

  /** Calls `listener` with each whole response to any client of this app. If it throws, so does the request. */
  onResponse(listener: ResponseListener): void {
    const listeners = responseListeners.get(this.#container) ?? []
    responseListeners.set(this.#container, [...listeners, listener])
  }

  /** Like `request`, but leaves the body unread and waits for no later work. Read or cancel it. */
  async stream(method: string, path: string, options: RequestOptions = {}): Promise<Response> {
    let url = new URL(path.startsWith('/') ? this.#origin + path : path, this.#origin)
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await this.#send(toRequest(method, url, options), options.csrf)
      const location = response.headers.get('location')
      const redirected = response.status >= 300 && response.status < 400 && location !== null
      if (!options.followRedirects || !redirected) return response
      url = new URL(location, url)
      if (url.origin !== this.#origin) return response
      await response.body?.cancel()
      const repeats = response.status === 307 || response.status === 308
      options = repeats
        ? { ...options, query: {} }
        : { headers: options.headers, from: options.from, followRedirects: true }
      if (!repeats) method = 'GET'
    }
    throw new TenonError('TENON_TEST_REQUEST', `${path} redirects more than ${MAX_REDIRECTS} times`)
  }

  /** Makes this client's requests come from a user, under every guard, until one of them signs out. It needs `@tenonjs/auth`. */
  actingAs(user: object, options: { readonly abilities?: readonly string[] } = {}): this {
    if (!this.#container.has(ACTING_AS))
      throw new TenonError(
        'TENON_PACKAGE_MISSING',
        'actingAs() needs @tenonjs/auth, which this app does not have',
      )
    this.#userHeaders = this.#container.get<HeadersForUser>(ACTING_AS)(user, options)
    return this
  }

  /** Opens a WebSocket, with this client's cookies and user. It rejects if the app refuses. */
  async websocket(
    path: string,
    options: Pick<RequestOptions, 'headers'> = {},
  ): Promise<TestSocket> {
    const { headers, ip, server } = this.#options
    const url = new URL(path, this.#origin)
    const cookie = this.#jar.getCookieStringSync(url.href)
    const connection = await this.#container.get(HttpServer).connect({ ip, server })
    return openSocket(
      url,
      { ...(cookie && { cookie }), ...this.#userHeaders, ...headers, ...options.headers },
      connection,
    )
  }

  /** The decoded value of a cookie that this client holds. */
  cookie(name: string): string | undefined {
    const cookies = this.#jar.getCookiesSync(this.#origin, { allPaths: true })
    const value = cookies.find(({ key }) => key === name)?.value
    return value === undefined ? undefined : unescape(value)
  }

  setCookie(name: string, value: string): void {
    this.#jar.setCookieSync(`${name}=${encodeURIComponent(value)}; Path=/`, this.#origin)
  }

  /** The session as this client's next request would find it. */
  session(): Promise<TestSession> {
    return this.#openSession()
  }

  /** Puts values in this client's session, as a request would have. */
  putSession(values: Readonly<Record<string, unknown>>): Promise<void> {
    return this.#changeSession((session) => session.put(values))
  }

  async #send(request: Request, csrf = false): Promise<Response> {
    const { headers = {}, ip, server } = this.#options
    const token = csrf ? await this.#changeSession((session) => session.token()) : ''
    const implied = {
      cookie: this.#jar.getCookieStringSync(request.url),
      'x-csrf-token': token,
      ...this.#userHeaders,
    }
    for (const [name, value] of [...Object.entries(headers), ...Object.entries(implied)]) {
      if (value && !request.headers.has(name)) request.headers.set(name, value)
    }
    const response = await this.#container.get(HttpServer).fetch(request, { ip, server })
    requests.set(response, request)
    for (const cookie of response.headers.getSetCookie()) {
      this.#jar.setCookieSync(cookie, request.url, { ignoreError: true })
    }
    return response
  }

  async #openSession(): Promise<Session> {
    const cookies = this.#jar.getCookieStringSync(this.#origin, { allPaths: true })
    return (await this.#sessionManager()).open(cookies)
  }

  async #changeSession<T>(work: (session: Session) => T): Promise<T> {
    const session = await this.#openSession()
    // This is not a request, so flash data must survive it.
    session.reflash()
    const result = work(session)
    const secure = this.#origin.startsWith('https:')
    const cookie = await (await this.#sessionManager()).save(session, { secure })
    if (cookie) this.#jar.setCookieSync(cookie, this.#origin)
    return result
  }

  #sessionManager(): Promise<SessionManager> {
    const load = (): Promise<typeof import('@tenonjs/session')> => import('@tenonjs/session')
    return importComponent(this.#container, load, (it) => it.SessionManager, SESSION_PEER)
  }
}
