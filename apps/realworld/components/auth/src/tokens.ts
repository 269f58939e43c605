import { createSecretKey, type KeyObject } from 'node:crypto'
import { parseDuration, type Duration } from '@tenonjs/support'
import { errors, jwtVerify, SignJWT } from 'jose'

const ALGORITHM = 'HS256'

/** Issues and reads JSON Web Tokens. */
export class Tokens {
  readonly #key: KeyObject
  readonly #lifetimeMs: number

  constructor(secret: string, lifetime: Duration) {
    this.#key = createSecretKey(secret, 'utf8')
    this.#lifetimeMs = parseDuration(lifetime)
  }

  issue(subject: string): Promise<string> {
    return new SignJWT()
      .setProtectedHeader({ alg: ALGORITHM, typ: 'JWT' })
      .setSubject(subject)
      .setIssuedAt()
      .setExpirationTime(new Date(Date.now() + this.#lifetimeMs))
      .sign(this.#key)
  }

  /** Gives nothing for a token that is malformed, expired or signed with another key. */
  async subjectOf(token: string): Promise<string | undefined> {
    try {
      return (await jwtVerify(token, this.#key, { algorithms: [ALGORITHM] })).payload.sub
    } catch (error) {
      if (error instanceof errors.JOSEError) return undefined
      throw error
    }
  }
}
