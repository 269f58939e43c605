import { Passwords } from '@realworld/auth'
import { Injectable } from '@tenonjs/container'
import { RateLimiter, type RateLimit, type RateLimitStatus } from '@tenonjs/middleware'
import { ApiError, unauthorized } from '../errors/api-error.js'
import type { Credentials } from '../input/users.js'
import { Accounts, type Account } from './accounts.js'

const FAILURES: RateLimit = { limit: 5, window: '1m' }

@Injectable()
export class Logins {
  constructor(
    private readonly accounts: Accounts,
    private readonly passwords: Passwords,
    private readonly limiter: RateLimiter,
  ) {}

  async check({ email, password }: Credentials): Promise<Account> {
    const key = `login:${email.toLowerCase()}`
    assertAllowed(await this.limiter.peek(key, FAILURES))
    const account = await this.accounts.findByEmail(email)
    const correct = await this.passwords.verify(password, account?.password_hash)
    // Guesses sent together all pass the first look, so the limit also guards the verdict.
    assertAllowed(await this.limiter[correct ? 'peek' : 'hit'](key, FAILURES))
    if (!account || !correct) throw unauthorized('credentials', 'invalid')
    await this.limiter.reset(key)
    return account
  }
}

function assertAllowed({ allowed, resetSeconds }: RateLimitStatus): void {
  if (allowed) return
  const headers = { 'retry-after': String(resetSeconds) }
  throw new ApiError(429, { credentials: ['were wrong too often; try again later'] }, headers)
}
