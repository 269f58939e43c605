import { Passwords } from '@realworld/auth'
import { Injectable } from '@tenonjs/container'
import { RateLimiter, type RateLimit } from '@tenonjs/middleware'
import { unauthorized } from '../errors/api-error.js'
import type { Credentials } from '../input/users.js'
import type { User } from '../models/user.js'
import { Accounts } from './accounts.js'

const FAILURES: RateLimit = { limit: 5, window: '1m' }

@Injectable()
export class Logins {
  constructor(
    private readonly accounts: Accounts,
    private readonly passwords: Passwords,
    private readonly limiter: RateLimiter,
  ) {}

  async check({ email, password }: Credentials): Promise<User> {
    const key = `login:${email.toLowerCase()}`
    const account = await this.limiter.attempt(key, FAILURES, async () => {
      const found = await this.accounts.findByEmail(email)
      return (await this.passwords.verify(password, found?.passwordHash)) && found
    })
    if (!account) throw unauthorized('credentials', 'invalid')
    return account
  }
}
