import type { EventDispatcher } from '@tenonjs/contracts'
import type { Hasher } from '@tenonjs/crypto'
import { clientNetwork, type RateLimit, type RateLimiter } from '@tenonjs/middleware'
import type { AuthSettings, AuthUser } from './auth-config.js'
import { LoginFailed } from './events.js'
import type { Users } from './users.js'

type Limit = readonly [key: string, rule: RateLimit]

const MAX_IDENTIFIER_LENGTH = 320

export const isIdentifier = (value: unknown): value is string =>
  typeof value === 'string' && value.length <= MAX_IDENTIFIER_LENGTH && !value.includes('\0')

/** A database may take `Adá ` for `ada`, so all such spellings share one count. */
const throttleKey = (identifier: string): string =>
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

  /**
   * It does the same work whether or not the account exists. A success clears no count, or an
   * account with a similar name would buy more guesses.
   */
  async check(credentials: unknown, ip: string | undefined): Promise<AuthUser | undefined> {
    const { users, hasher, limiter, settings } = this
    const { password, ...others } = Object(credentials) as Record<string, unknown>
    const identifier = others[settings.fields.identifier]
    const name = isIdentifier(identifier) ? throttleKey(identifier) : ''
    const network = ip && clientNetwork(ip)
    const { pair, account, address } = settings.throttle
    const limits: Limit[] = [
      ...(network ? [[`auth:address:${network}`, address] as const] : []),
      [`auth:pair:${network}:${name}`, pair],
      [`auth:account:${name}`, account],
    ]

    await this.#assertWithin(limits)
    const user = isIdentifier(identifier) ? await users.findByCredentials(others) : undefined
    const hash = user && users.get(user, 'password')
    if (!(await hasher.verify(typeof hash === 'string' ? hash : undefined, password)) || !user) {
      try {
        // In this order, one address uses up no more of an account's limit than its own allows.
        for (const limit of limits) await limiter.enforce(...limit)
      } finally {
        await this.events.dispatch(new LoginFailed(user, ip))
      }
      return undefined
    }
    // Attempts that came together all passed the first check.
    await this.#assertWithin(limits)
    await this.#rehash(user, password as string)
    return user
  }

  async #assertWithin(limits: readonly Limit[]): Promise<void> {
    for (const limit of limits)
      if (!(await this.limiter.peek(...limit)).allowed) await this.limiter.enforce(...limit)
  }

  async #rehash(user: AuthUser, password: string): Promise<void> {
    const { users, hasher } = this
    const old = users.get(user, 'password') as string
    if (!hasher.needsRehash(old) || !(await users.canUpdate())) return
    const hash = await hasher.hash(password)
    // Hashing takes a while, and a password that was changed meanwhile must stay changed.
    if (await users.hasSamePassword(user)) await users.set(user, 'password', hash)
  }
}
