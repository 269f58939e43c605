import { assertShape, parseDuration, shape, type Duration } from '@tenonjs/support'
import type { AuthUser } from '../auth-config.js'
import { unauthenticated } from '../errors.js'
import type { Identity } from '../request-state.js'
import type { TokenRow, TokenStore } from '../token-store.js'
import type { Users } from '../users.js'

/** A token without its secret. */
export interface ApiToken {
  id: string
  name: string
  abilities: string[]
  createdAt: Date
  expiresAt: Date | null
  /** Up to a minute behind. */
  lastUsedAt: Date | null
}

export interface ApiTokenOptions {
  readonly name?: string
  /** Default `['*']`, which is all. */
  readonly abilities?: readonly string[]
  /** Default: never. */
  readonly expiresIn?: Duration
}

const TOUCH_INTERVAL_MS = 60_000
const short = shape.custom(
  'text of up to 200 characters',
  (value) => typeof value === 'string' && value.length <= 200 && !value.includes('\0'),
)
const OPTIONS = shape.object({
  name: short,
  abilities: shape.custom(
    'a list of up to 50 names',
    (value) =>
      Array.isArray(value) && value.length <= 50 && value.every((one) => short.accepts(one)),
  ),
  expiresIn: shape.positiveDuration(),
})

export const AUTHENTICATE: unique symbol = Symbol('authenticate')

function describe(row: TokenRow): ApiToken {
  const time = (ms: number | null): Date | null => (ms === null ? null : new Date(Number(ms)))
  const abilities = JSON.parse(row.abilities) as string[]
  return {
    id: row.id,
    name: row.name,
    abilities,
    createdAt: time(row.created_at)!,
    expiresAt: time(row.expires_at),
    lastUsedAt: time(row.last_used_at),
  }
}

/** The tokens of the guard `token`. */
export class ApiTokens {
  readonly #users: Users
  readonly #store: TokenStore
  readonly #touching = new Set<string>()

  /** @internal */
  constructor(users: Users, store: TokenStore) {
    this.#users = users
    this.#store = store
  }

  /** Only a hash is stored, so show `token` to the user now. */
  async create(
    user: AuthUser,
    options: ApiTokenOptions = {},
  ): Promise<ApiToken & { token: string }> {
    assertShape(OPTIONS, options, 'token options')
    const { name = '', abilities = ['*'], expiresIn } = options
    const { token, row } = await this.#store.create({
      kind: 'api',
      user_id: this.#users.idOf(user),
      name,
      abilities: JSON.stringify(abilities),
      expires_at: expiresIn === undefined ? null : Date.now() + Math.ceil(parseDuration(expiresIn)),
    })
    // A reset that came during this request has deleted only the tokens from before it.
    if (!(await this.#users.hasSamePassword(user))) {
      await this.revoke(user, row.id)
      throw unauthenticated()
    }
    return { ...describe(row), token }
  }

  /** The newest 1,000. */
  async list(user: AuthUser): Promise<ApiToken[]> {
    return (await this.#store.list('api', this.#users.idOf(user))).map(describe)
  }

  /** @returns whether the user had such a token. */
  async revoke(user: AuthUser, id: string): Promise<boolean> {
    if (typeof id !== 'string' || !/^[\da-f]{24}$/.test(id)) return false
    return (await this.#store.delete(this.#users.idOf(user), { id, kinds: ['api'] })) > 0
  }

  revokeAll(user: AuthUser): Promise<number> {
    return this.#store.delete(this.#users.idOf(user), { kinds: ['api'] })
  }

  async [AUTHENTICATE](token: string): Promise<Identity | undefined> {
    const row = await this.#store.find('api', token)
    const user = row && (await this.#users.findById(row.user_id))
    if (!user) return undefined
    if (Date.now() - Number(row.last_used_at) >= TOUCH_INTERVAL_MS && !this.#touching.has(row.id)) {
      this.#touching.add(row.id)
      await this.#store.touch(row).finally(() => this.#touching.delete(row.id))
    }
    return { user, abilities: JSON.parse(row.abilities) as string[] }
  }
}
