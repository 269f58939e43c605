import { type EventDispatcher } from '@tenonjs/contracts'
import type { Hasher } from '@tenonjs/crypto'
import type { RateLimiter } from '@tenonjs/middleware'
import { parseDuration, type Duration } from '@tenonjs/support'
import { appUrl } from './app-url.js'
import type { AuthSettings, AuthUser } from './auth-config.js'
import { EmailVerified, PasswordChanged } from './events.js'
import { isIdentifier } from './passwords.js'
import type { TokenRow, TokenStore } from './token-store.js'
import type { Users } from './users.js'

/** A link to mail to a user. Send it to the user's stored address, never to one that was typed. */
export interface AccountLink {
  readonly user: AuthUser
  readonly url: string
}

type Kind = 'reset' | 'verify'

/** How many links of one kind a user gets, so that nobody's inbox can be flooded. */
const LINKS = { limit: 3, window: '15m' } as const

/** Links that reset a password or verify an address. Each works once. */
export class AccountLinks {
  /** @internal */
  constructor(
    private readonly settings: AuthSettings,
    private readonly users: Users,
    private readonly tokens: TokenStore,
    private readonly hasher: Hasher,
    private readonly limiter: RateLimiter,
    private readonly events: EventDispatcher,
  ) {}

  /**
   * Gives nothing for an unknown account, or after three links in 15 minutes. Call it in
   * `afterResponse`, so that neither the answer nor its time tells whether the account exists.
   */
  async forPasswordReset(identifier: unknown): Promise<AccountLink | undefined> {
    const { fields, paths, lifetimes } = this.settings
    const url = appUrl(this.settings, paths.reset)
    const user = isIdentifier(identifier)
      ? await this.users.findByCredentials({ [fields.identifier]: identifier })
      : undefined
    return user && this.#link('reset', user, url, lifetimes.reset)
  }

  /** Stores the password, and ends all of the user's sessions and tokens. It gives nothing for a bad token. */
  async resetPassword(token: unknown, password: string): Promise<AuthUser | undefined> {
    if (!(await this.#find('reset', token))) return undefined
    const hash = await this.hasher.hash(password)
    const user = await this.#redeem('reset', token, async (owner, { user_id: id }) => {
      await this.users.set(owner, 'password', hash)
      await this.tokens.delete(id, { kinds: ['api', 'remember', 'reset'] })
    })
    if (user) await this.events.dispatch(new PasswordChanged(user))
    return user
  }

  /** Gives nothing after three links in 15 minutes. */
  async forVerification(user: AuthUser): Promise<AccountLink | undefined> {
    const { paths, lifetimes } = this.settings
    return this.#link('verify', user, appUrl(this.settings, paths.verify), lifetimes.verification)
  }

  /**
   * Marks the address as verified, and gives nothing for a bad token. It takes the user who is
   * signed in, or a mail scanner that opens links would verify a stranger's account.
   */
  async verifyEmail(signedIn: AuthUser, token: unknown): Promise<AuthUser | undefined> {
    if ((await this.tokens.find('verify', token))?.user_id !== this.users.idOf(signedIn))
      return undefined
    const user = await this.#redeem('verify', token, async (owner, { user_id: id }) => {
      await this.users.set(owner, 'verifiedAt', new Date())
      await this.tokens.delete(id, { kinds: ['verify'] })
    })
    if (user) await this.events.dispatch(new EmailVerified(user))
    return user
  }

  /** A link ends when the address changes, and a reset link when the password does. */
  #stamp(kind: Kind, user: AuthUser): string {
    return kind === 'reset'
      ? this.users.stamp(user, 'email', 'password')
      : this.users.stamp(user, 'email')
  }

  async #link(
    kind: Kind,
    user: AuthUser,
    url: URL,
    lifetime: Duration,
  ): Promise<AccountLink | undefined> {
    const id = this.users.idOf(user)
    if (!(await this.limiter.hit(`auth:${kind}:${id}`, LINKS)).allowed) return undefined
    const { token } = await this.tokens.create({
      kind,
      user_id: id,
      stamp: this.#stamp(kind, user),
      expires_at: Date.now() + parseDuration(lifetime),
    })
    url.searchParams.set('token', token)
    return { user, url: url.href }
  }

  async #find(kind: Kind, token: unknown): Promise<{ user: AuthUser; row: TokenRow } | undefined> {
    const row = await this.tokens.find(kind, token)
    const user = row && (await this.users.findById(row.user_id))
    return user && this.#stamp(kind, user) === row.stamp ? { user, row } : undefined
  }

  /** The token is spent only if `use` succeeds, and by only one of several requests. */
  async #redeem(
    kind: Kind,
    token: unknown,
    use: (user: AuthUser, row: TokenRow) => Promise<void>,
  ): Promise<AuthUser | undefined> {
    const found = await this.#find(kind, token)
    if (!found) return undefined
    const { user, row } = found
    return (await this.tokens.database()).transaction(async () => {
      if ((await this.tokens.delete(row.user_id, { id: row.id })) === 0) return undefined
      await use(user, row)
      return user
    })
  }
}
