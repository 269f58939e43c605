import { Context } from '@tenonjs/context'
import type { Token } from '@tenonjs/contracts'
import type { HttpRequest } from '@tenonjs/http-message'
import type { Session } from '@tenonjs/session'
import { parseDuration, type Duration } from '@tenonjs/support'
import type { AuthUser } from '../auth-config.js'
import { misconfigured } from '../errors.js'
import { requestState, type Identity } from '../request-state.js'
import type { TokenStore } from '../token-store.js'
import type { Users } from '../users.js'

/** What the session holds under `auth`. */
interface Login {
  readonly v: 1
  readonly id: string
  readonly stamp: string
}

const KEY = 'auth'
/** Holds the id of the user that a remember-me cookie brought to this session. */
const REMEMBERED_KEY = 'auth_remembered'
const COOKIE = 'tenon_remember'

/** Gives the session a new id, and empties it if it was another user's. */
function handOver(session: Session, id: string | undefined): void {
  const owner = session.get<Login>(KEY)?.id ?? session.remove<string>(REMEMBERED_KEY)
  if ((owner ?? id) === id) session.regenerate()
  else session.invalidate()
}

/** Knows a user by the session, or else by a remember-me cookie. A change of password ends both. */
export class SessionGuard {
  /** Set if the app has `@tenonjs/session`. */
  sessionToken: Token<Session> | undefined
  readonly #users: Users
  readonly #tokens: TokenStore
  readonly #lifetime: Duration
  readonly #alwaysSecure: boolean

  constructor(users: Users, tokens: TokenStore, rememberLifetime: Duration, alwaysSecure: boolean) {
    this.#alwaysSecure = alwaysSecure
    this.#users = users
    this.#tokens = tokens
    this.#lifetime = rememberLifetime
  }

  get session(): Session | undefined {
    return this.sessionToken ? Context.get(this.sessionToken) : undefined
  }

  requireSession(): Session {
    if (this.session) return this.session
    throw misconfigured(
      'this route has no session',
      "Put the middleware 'web' before the others. It needs `tenon add session`.",
    )
  }

  async authenticate(request: HttpRequest): Promise<Identity | undefined> {
    const session = this.requireSession()
    const login = session.get<Login>(KEY)
    if (login?.v === 1) {
      const user = await this.#current(login.id, login.stamp)
      if (user) return { user }
      // The rest of the session was that user's too.
      session.invalidate()
    }
    // The cookie is checked on each request and never replaced, so parallel requests cannot clash.
    const row = await this.#tokens.find('remember', request.cookie(COOKIE))
    const user = row && (await this.#current(row.user_id, row.stamp))
    if (session.get(REMEMBERED_KEY) !== (user && row.user_id)) {
      handOver(session, user && row.user_id)
      if (user) session.put(REMEMBERED_KEY, row.user_id)
    }
    return user && { user, remembered: true }
  }

  async login(request: HttpRequest, user: AuthUser, remember: boolean): Promise<void> {
    const session = this.requireSession()
    const [id, stamp] = [this.#users.idOf(user), this.#users.stamp(user, 'password')]
    if (remember && !requestState().responseChanges)
      throw misconfigured(
        'remember-me cannot set its cookie here',
        "Give the route the middleware 'web', 'guest' or 'auth.optional'.",
      )
    await this.#forget(request, remember)
    handOver(session, id)
    session.put(KEY, { v: 1, id, stamp } satisfies Login)
    if (!remember) return
    const expiry = Date.now() + parseDuration(this.#lifetime)
    const { token } = await this.#tokens.create({
      kind: 'remember',
      user_id: id,
      stamp,
      expires_at: expiry,
    })
    const options = {
      maxAge: this.#lifetime,
      httpOnly: true,
      sameSite: 'lax',
      secure: this.#alwaysSecure || request.secure,
      path: request.basePath || '/',
    } as const
    requestState().responseChanges!.push((response) =>
      response.withCookie(COOKIE, token, options).withHeader('cache-control', 'no-store'),
    )
  }

  /** Signs this device in again after its user's password has changed. */
  async renew(request: HttpRequest, user: AuthUser): Promise<void> {
    const row = await this.#tokens.find('remember', request.cookie(COOKIE))
    await this.login(
      request,
      user,
      row?.user_id === this.#users.idOf(user) && requestState().responseChanges !== undefined,
    )
  }

  async logout(request: HttpRequest): Promise<void> {
    await this.#forget(request)
    this.session?.invalidate()
  }

  async #current(id: string, stamp: string): Promise<AuthUser | undefined> {
    const user = await this.#users.findById(id)
    return user && this.#users.stamp(user, 'password') === stamp ? user : undefined
  }

  async #forget(request: HttpRequest, isReplaced = false): Promise<void> {
    if (request.cookie(COOKIE) === undefined) return
    const row = await this.#tokens.find('remember', request.cookie(COOKIE))
    if (row) await this.#tokens.delete(row.user_id, { id: row.id })
    if (isReplaced) return
    requestState().responseChanges?.push((response) =>
      response.withoutCookie(COOKIE, { path: request.basePath || '/' }),
    )
  }
}
