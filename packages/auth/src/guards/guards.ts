import { randomUUID } from 'node:crypto'
import type { Application } from '@tenonjs/contracts'
import type { HttpRequest } from '@tenonjs/http-message'
import type { AuthSettings, AuthUser, GuardConfig } from '../auth-config.js'
import { misconfigured } from '../errors.js'
import type { Identity } from '../request-state.js'
import type { TokenStore } from '../token-store.js'
import type { Users } from '../users.js'
import { AUTHENTICATE, type ApiTokens } from './api-tokens.js'
import { JwtGuard } from './jwt-guard.js'
import { SessionGuard } from './session-guard.js'

const ACTING_AS_HEADER = 'x-tenon-acting-as'

export interface GuardSettings extends GuardConfig {
  readonly name: string
  readonly driver: string
  readonly scheme: string
}

/** The settings of a guard, or of the default one. It throws for an unknown name. */
export function guardSettings(
  { guards, default: fallback }: AuthSettings,
  name: string = fallback,
): GuardSettings {
  if (!Object.hasOwn(guards, name))
    throw misconfigured(
      `there is no guard "${name}"`,
      `There are: ${Object.keys(guards).join(', ')}.`,
    )
  const config = guards[name]!
  const driver = 'authenticate' in config ? 'custom' : (config.driver ?? name)
  if (
    !['custom', 'session', 'token', 'jwt'].includes(driver) ||
    (driver === 'custom' && !config.authenticate)
  )
    throw misconfigured(
      `the guard "${name}" has no driver`,
      'Give it a driver, or an authenticate function.',
    )
  return { scheme: 'Bearer', ...config, name, driver }
}

/** Finds who a request comes from, under any of the app's guards. */
export class Guards {
  readonly session: SessionGuard
  readonly #app: Application
  readonly #settings: AuthSettings
  readonly #users: Users
  readonly #apiTokens: ApiTokens
  readonly #jwt = new Map<string, JwtGuard>()
  /** Only the test kit fills this, under random ids. In any other app the header means nothing. */
  readonly #actors = new Map<string | undefined, Identity>()

  constructor(app: Application, users: Users, tokens: TokenStore, apiTokens: ApiTokens) {
    this.#app = app
    this.#settings = app.config.get('auth')
    this.#users = users
    this.#apiTokens = apiTokens
    this.session = new SessionGuard(
      users,
      tokens,
      this.#settings.lifetimes.remember,
      app.config.get('session.cookie.secure') === true,
    )
  }

  settings(name?: string): GuardSettings {
    return guardSettings(this.#settings, name)
  }

  async authenticate(guard: GuardSettings, request: HttpRequest): Promise<Identity | undefined> {
    const actor = this.#actors.get(request.header(ACTING_AS_HEADER))
    if (actor) return actor
    if (guard.driver === 'session') return this.session.authenticate(request)
    if (guard.driver === 'custom') {
      const user = await guard.authenticate!(request)
      return user ? { user } : undefined
    }
    const token = tokenIn(request, guard)
    if (token === undefined) return undefined
    return guard.driver === 'token'
      ? this.#apiTokens[AUTHENTICATE](token)
      : this.jwt(guard.name).authenticate(token)
  }

  jwt(name: string): JwtGuard {
    const guard = this.settings(name)
    if (guard.driver !== 'jwt')
      throw misconfigured(`the guard "${name}" issues no JWT`, "Name one whose driver is 'jwt'.")
    if (!this.#jwt.has(name))
      this.#jwt.set(name, new JwtGuard(name, guard, this.#users, this.#app.container))
    return this.#jwt.get(name)!
  }

  /** @returns the headers that make a request come from this user. */
  actAs(user: AuthUser, { abilities }: Pick<Identity, 'abilities'>): Record<string, string> {
    const id = randomUUID()
    this.#actors.set(id, { user, abilities })
    return { [ACTING_AS_HEADER]: id }
  }

  stopActing(request: HttpRequest): void {
    this.#actors.delete(request.header(ACTING_AS_HEADER))
  }
}

export function tokenIn(request: HttpRequest, { scheme }: GuardSettings): string | undefined {
  const [, given, token] = /^(\w+) +(\S.*)$/.exec(request.header('authorization', '')) ?? []
  return given?.toLowerCase() === scheme.toLowerCase() ? token : undefined
}
