import type { Class } from '@tenonjs/contracts'
import type { HttpRequest } from '@tenonjs/http-message'
import type { RateLimit } from '@tenonjs/middleware'
import { shape, type Duration, type Shape } from '@tenonjs/support'

/**
 * The app's user. Say what it is:
 *
 * @example declare module '@tenonjs/auth' { interface AuthUser extends User {} }
 */
export interface AuthUser {}

type Found = AuthUser | null | undefined

/** Where users come from, if not from a model. A user has an `id`, and the fields that `auth.fields` names. */
export interface UserProvider {
  findById(id: string): Found | Promise<Found>
  /** @param credentials What `attempt` was given, without the password. Its identifier is text. */
  findByCredentials(credentials: Readonly<Record<string, unknown>>): Found | Promise<Found>
  /** Stores a new password hash, or the time that the address was verified. */
  update?(user: AuthUser, changes: Readonly<Record<string, unknown>>): unknown
}

export interface GuardConfig {
  /** `'session'`, `'token'` or `'jwt'`. Default: the guard's name. */
  readonly driver?: string
  /** In place of a driver: finds the user of a request. */
  authenticate?(request: HttpRequest): Found | Promise<Found>
  /** The word before a token in the `Authorization` header. Default `'Bearer'`. */
  readonly scheme?: string
  /** For `jwt`: 32 characters or more. Default: a key derived from `APP_KEY`. */
  readonly secret?: string | (() => Promise<string>) | undefined
  /** For `jwt`. Default `'1h'`. */
  readonly lifetime?: Duration
  readonly issuer?: string
  readonly audience?: string
  /** For `jwt`: whether a change of password ends the tokens from before it. Default `true`. */
  readonly endsWithPassword?: boolean
}

export interface OidcConfig {
  readonly issuer: string
  readonly clientId: string
  readonly clientSecret?: string | undefined
  /** The route that calls `callback`: `'/login/google/callback'`. */
  readonly callbackPath: string
  /** Default `'openid email profile'`. */
  readonly scope?: string
}

/** The `auth` config section. */
export interface AuthConfig {
  /** A model, or a `UserProvider` or its class. Default: the app's model named `User`. */
  readonly users?: Class<object> | UserProvider
  /** The names of a user's properties. */
  readonly fields?: {
    readonly identifier?: string
    readonly password?: string
    readonly email?: string
    readonly verifiedAt?: string
  }
  /** The guard of the middleware `auth`. */
  readonly default?: string
  readonly guards?: Readonly<Record<string, GuardConfig>>
  /** Failed attempts: on one account from one address, on one account, and from one address. */
  readonly throttle?: {
    readonly pair?: RateLimit
    readonly account?: RateLimit
    readonly address?: RateLimit
  }
  readonly lifetimes?: {
    readonly remember?: Duration
    readonly reset?: Duration
    readonly verification?: Duration
  }
  readonly paths?: {
    readonly login?: string
    readonly home?: string
    readonly reset?: string
    readonly verify?: string
  }
  /** The app's own address, for links in mails. A request's `Host` cannot be trusted for them. */
  readonly url?: string | undefined
  /** Abilities that belong to no model. */
  readonly gates?: Readonly<
    Record<string, (user: never, ...args: never[]) => boolean | Promise<boolean>>
  >
  /** Classes with `@Policy` that no scanned file exports. */
  readonly policies?: readonly Class<object>[]
  readonly oidc?: Readonly<Record<string, OidcConfig>>
  /** Where tokens are kept. */
  readonly connection?: string
  readonly table?: string
}

type Filled<Name extends keyof AuthConfig> = {
  readonly [Key in Name]-?: Required<NonNullable<AuthConfig[Key]>>
}

export type AuthSettings = Pick<AuthConfig, 'users' | 'url' | 'connection'> &
  Required<Pick<AuthConfig, 'default' | 'guards' | 'gates' | 'policies' | 'oidc' | 'table'>> &
  Filled<'fields' | 'throttle' | 'lifetimes' | 'paths'>

export const DEFAULTS: AuthSettings = {
  fields: {
    identifier: 'email',
    password: 'password',
    email: 'email',
    verifiedAt: 'emailVerifiedAt',
  },
  default: 'session',
  guards: { session: {}, token: {}, jwt: {} },
  throttle: {
    pair: { limit: 5, window: '1m' },
    account: { limit: 100, window: '1h' },
    address: { limit: 100, window: '10m' },
  },
  lifetimes: { remember: '30d', reset: '1h', verification: '1d' },
  paths: { login: '/login', home: '/', reset: '/reset-password', verify: '/verify-email' },
  gates: {},
  policies: [],
  oidc: {},
  table: 'auth_tokens',
}

export const MIN_SECRET_LENGTH = 32

const text = shape.string()
const time = shape.positiveDuration()
const path = shape.custom(
  'a path such as /login',
  (value) => typeof value === 'string' && /^\/(?![/\\])/.test(value),
)
const url = shape.custom(
  'an http or https URL',
  (value) => typeof value === 'string' && /^https?:\/\//.test(value) && URL.canParse(value),
)
const rate = shape.object({ limit: shape.integer({ min: 1 }), window: time }, ['limit', 'window'])
const secret = shape.custom(
  `text of ${MIN_SECRET_LENGTH} characters or more`,
  (value) =>
    typeof value === 'function' || (typeof value === 'string' && value.length >= MIN_SECRET_LENGTH),
)

export const authShape: Shape = shape.object({
  users: shape.union(shape.class(), shape.methods('findById', 'findByCredentials')),
  fields: shape.object({ identifier: text, password: text, email: text, verifiedAt: text }),
  default: text,
  guards: shape.record(
    shape.object({
      driver: shape.oneOf('session', 'token', 'jwt'),
      authenticate: shape.function(),
      scheme: shape.custom('one word', (value) => typeof value === 'string' && /^\w+$/.test(value)),
      secret,
      lifetime: time,
      issuer: text,
      audience: text,
      endsWithPassword: shape.boolean(),
    }),
  ),
  throttle: shape.object({ pair: rate, account: rate, address: rate }),
  lifetimes: shape.object({ remember: time, reset: time, verification: time }),
  paths: shape.object({ login: path, home: path, reset: path, verify: path }),
  url,
  gates: shape.record(shape.function()),
  policies: shape.list(shape.class()),
  oidc: shape.record(
    shape.object(
      { issuer: url, clientId: text, clientSecret: text, callbackPath: path, scope: text },
      ['issuer', 'clientId', 'callbackPath'],
    ),
  ),
  connection: text,
  table: shape.custom(
    'a table name',
    (name) => typeof name === 'string' && /^\w{1,50}$/.test(name),
  ),
})
