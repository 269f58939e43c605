import type { ServiceContainer } from '@tenonjs/contracts'
import { AppKeys } from '@tenonjs/crypto'
import { parseDuration } from '@tenonjs/support'
import { MIN_SECRET_LENGTH, type AuthUser, type GuardConfig } from '../auth-config.js'
import { misconfigured } from '../errors.js'
import type { Identity } from '../request-state.js'
import type { Users } from '../users.js'

const ALGORITHM = 'HS256'

/** Issues and reads JSON Web Tokens. */
export class JwtGuard {
  readonly #name: string
  readonly #config: GuardConfig
  readonly #users: Users
  readonly #container: ServiceContainer
  #keys: readonly Uint8Array[] | undefined

  constructor(name: string, config: GuardConfig, users: Users, container: ServiceContainer) {
    this.#name = name
    this.#config = config
    this.#users = users
    this.#container = container
  }

  async issue(user: AuthUser): Promise<string> {
    const { SignJWT } = await import('jose')
    const { lifetime = '1h', issuer: iss, audience: aud, endsWithPassword = true } = this.#config
    return new SignJWT({
      iss,
      aud,
      stamp: endsWithPassword ? this.#users.stamp(user, 'password') : undefined,
    })
      .setProtectedHeader({ alg: ALGORITHM, typ: 'JWT' })
      .setSubject(this.#users.idOf(user))
      .setIssuedAt()
      .setExpirationTime(new Date(Date.now() + parseDuration(lifetime)))
      .sign((await this.#getKeys())[0]!)
  }

  async authenticate(token: string): Promise<Identity | undefined> {
    const { errors, jwtVerify } = await import('jose')
    const { issuer, audience, endsWithPassword = true } = this.#config
    const options = { algorithms: [ALGORITHM], requiredClaims: ['exp', 'sub'], issuer, audience }
    for (const key of await this.#getKeys()) {
      const verified = await jwtVerify(token, key, options).catch((error: unknown) => {
        if (!(error instanceof errors.JOSEError)) throw error
      })
      if (!verified) continue
      const { sub, stamp } = verified.payload
      const user = typeof sub === 'string' ? await this.#users.findById(sub) : undefined
      return user && (!endsWithPassword || stamp === this.#users.stamp(user, 'password'))
        ? { user }
        : undefined
    }
    return undefined
  }

  /** The first signs. The others are from before a rotation. */
  async #getKeys(): Promise<readonly Uint8Array[]> {
    if (this.#keys) return this.#keys
    const { secret: given } = this.#config
    if (given === undefined)
      return (this.#keys = this.#container.get(AppKeys).derive(`auth jwt v1 ${this.#name}`))
    const secret = typeof given === 'string' ? given : await given()
    if (!(secret?.length >= MIN_SECRET_LENGTH))
      throw misconfigured(
        `the secret of the guard "${this.#name}" is too short`,
        `Give ${MIN_SECRET_LENGTH} characters or more.`,
      )
    return (this.#keys = [Buffer.from(secret)])
  }
}
