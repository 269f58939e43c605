import { Context, currentContainer } from '@tenonjs/context'
import { type EventDispatcher } from '@tenonjs/contracts'
import type { Hasher } from '@tenonjs/crypto'
import { HttpRequest } from '@tenonjs/http-message'
import type { AuthSettings, AuthUser } from './auth-config.js'
import { unauthenticated } from './errors.js'
import { LoggedIn, LoggedOut, PasswordChanged } from './events.js'
import type { Guards } from './guards/guards.js'
import type { PasswordCheck } from './passwords.js'
import { currentRequest, peekState, requestState } from './request-state.js'
import type { Users } from './users.js'

export interface LoginOptions {
  /** Keeps this device signed in after its session ends. */
  readonly remember?: boolean | undefined
}

export const INTENDED_KEY = 'auth_intended'

/** The current request's user, and ways to sign in and out. */
export class Auth {
  /** @internal */
  constructor(
    private readonly settings: AuthSettings,
    private readonly users: Users,
    private readonly guards: Guards,
    private readonly passwords: PasswordCheck,
    private readonly hasher: Hasher,
    private readonly events: EventDispatcher,
  ) {}

  /** Known once a middleware has asked a guard, as `web` and `auth` do. `undefined` for a guest. */
  get user(): AuthUser | undefined {
    return peekState()?.identity?.user
  }

  /** Whether only a remember-me cookie vouches for the user. Ask for the password before a grave step. */
  get viaRemember(): boolean {
    return peekState()?.identity?.remembered === true
  }

  /** @throws 401 You are not signed in. */
  requireUser(): AuthUser {
    const { user } = this
    if (!user) throw unauthenticated()
    return user
  }

  /** Asks guards in turn, or the default one. The first user that one finds becomes `user`. */
  async check(...guards: string[]): Promise<AuthUser | undefined> {
    const state = requestState()
    for (const guard of guards.length > 0
      ? guards.map((name) => this.guards.settings(name))
      : [this.guards.settings()]) {
      if (!state.byGuard.has(guard.name))
        state.byGuard.set(guard.name, this.guards.authenticate(guard, currentRequest()))
      const identity = await state.byGuard.get(guard.name)
      if (identity) return (state.identity = identity).user
    }
    return undefined
  }

  /**
   * The user whose identifier and password these are. Nobody is signed in by it.
   * @throws 429 Too many attempts.
   */
  verify(credentials: Readonly<Record<string, unknown>>): Promise<AuthUser | undefined> {
    return this.passwords.check(credentials, Context.get(HttpRequest)?.ip)
  }

  /**
   * `verify`, and then `login`. @returns whether the credentials were right.
   * @throws 429 Too many attempts.
   */
  async attempt(
    credentials: Readonly<Record<string, unknown>>,
    options: LoginOptions = {},
  ): Promise<boolean> {
    const user = await this.verify(credentials)
    if (user) await this.login(user, options)
    return user !== undefined
  }

  /** Signs a user in to this session, which gets a new id and CSRF token. */
  async login(user: AuthUser, { remember }: LoginOptions = {}): Promise<void> {
    this.guards.stopActing(currentRequest())
    await this.guards.session.login(currentRequest(), user, remember === true)
    const state = requestState()
    state.identity = { user }
    state.byGuard.clear()
    await this.events.dispatch(new LoggedIn(user))
  }

  /** Ends this session and this device's remember-me. Other devices stay signed in. */
  async logout(): Promise<void> {
    const { user } = this
    const state = requestState()
    this.guards.stopActing(currentRequest())
    await this.guards.session.logout(currentRequest())
    state.identity = undefined
    for (const name of Object.keys(this.settings.guards))
      state.byGuard.set(name, Promise.resolve(undefined))
    if (user) await this.events.dispatch(new LoggedOut(user))
  }

  /** The page that a guest was sent away from, once, or else `fallback`. It is always on this site. */
  intended(fallback: string = currentRequest().basePath + this.settings.paths.home): string {
    return this.guards.session.session?.remove<string>(INTENDED_KEY) ?? fallback
  }

  /** Stores a new password, which ends the user's other sessions, remember-me cookies and JWTs. */
  async changePassword(user: AuthUser, password: string): Promise<void> {
    const { users, user: current } = this
    const hash = await this.hasher.hash(password)
    // A reset that came meanwhile has ended this session, and must stand.
    if (!(await users.hasSamePassword(user))) throw unauthenticated()
    await users.set(user, 'password', hash)
    // The middleware sees the change on the request's own user, and keeps this device signed in.
    if (current && users.idOf(current) === users.idOf(user))
      Object.assign(current, { [this.settings.fields.password]: hash })
    await this.events.dispatch(new PasswordChanged(user))
  }

  /** A token for a guard whose driver is `jwt`. */
  issueJwt(user: AuthUser, guard = 'jwt'): Promise<string> {
    return this.guards.jwt(guard).issue(user)
  }

  /** Whether the request's API token has this ability. A user who came by another way has all. */
  tokenCan(ability: string): boolean {
    const identity = peekState()?.identity
    return (
      identity !== undefined &&
      (identity.abilities?.some((one) => one === '*' || one === ability) ?? true)
    )
  }
}

/** The current app's `Auth`. */
export function auth(): Auth {
  return currentContainer().get(Auth)
}
