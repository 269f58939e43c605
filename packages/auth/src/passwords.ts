import type { EventDispatcher } from '@tenonjs/contracts'
import type { Hasher } from '@tenonjs/crypto'
import type { RateLimiter } from '@tenonjs/middleware'
import type { AuthSettings, AuthUser } from './auth-config.js'
import { LoginFailed } from './events.js'
import type { Users } from './users.js'

const MAX_IDENTIFIER_LENGTH = 320

export const isIdentifier = (value: unknown): value is string =>
  typeof value === 'string' && value.length <= MAX_IDENTIFIER_LENGTH && !value.includes('\0')

/** A database may take `Adá ` for `ada`, so all such spellings share one count. */
export const throttleKey = (identifier: string): string =>
  identifier
    .normalize('NFKD')
    .replaceAll(/[\p{M}\p{C}\s]/gu, '')
    .toUpperCase()

/** Checks passwords, within the limits on failures. */
export class PasswordCheck {
  constructor(
    private readonly settings: AuthSettings,
    private readonly users: Users,
    private readonly hasher: Hasher,
    private readonly limiter: RateLimiter,
    private readonly events: EventDispatcher,
  ) {}

  /** It does the same work whether or not the account exists. */
  async check(credentials: unknown, ip: string | undefined): Promise<AuthUser | undefined> {
    const { users, hasher, limiter, settings } = this
    const { password, ...others } = Object(credentials) as Record<string, unknown>
    const identifier = others[settings.fields.identifier]
    const account = isIdentifier(identifier) ? throttleKey(identifier) : ''
    const { pair, account: perAccount, address: perAddress } = settings.throttle
    const addressKey = `auth:address:${ip}`
    let found: AuthUser | undefined
    const verify = async (): Promise<boolean> => {
      found = isIdentifier(identifier) ? await users.findByCredentials(others) : undefined
      const hash = found && users.get(found, 'password')
      return (
        (await hasher.verify(typeof hash === 'string' ? hash : undefined, password)) &&
        found !== undefined
      )
    }

    // Signing in to an account of one's own must not clear the count of an address.
    if (ip && !(await limiter.peek(addressKey, perAddress)).allowed)
      await limiter.enforce(addressKey, perAddress)
    const isRight = await limiter.attempt(`auth:pair:${ip}:${account}`, pair, () =>
      limiter.attempt(`auth:account:${account}`, perAccount, verify),
    )
    if (!isRight) {
      if (ip) await limiter.hit(addressKey, perAddress)
      await this.events.dispatch(new LoginFailed(found, ip))
      return undefined
    }
    await this.#rehash(found!, password as string)
    return found
  }

  async #rehash(user: AuthUser, password: string): Promise<void> {
    const { users, hasher } = this
    const old = users.get(user, 'password') as string
    if (!hasher.needsRehash(old) || !(await users.canUpdate())) return
    const hash = await hasher.hash(password)
    // Hashing takes a while, and a password that was changed meanwhile must stay changed.
    const latest = await users.findById(users.idOf(user))
    if (latest && users.get(latest, 'password') === old) await users.set(user, 'password', hash)
  }
}
