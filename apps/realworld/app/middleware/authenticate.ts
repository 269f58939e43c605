import { Tokens } from '@realworld/auth'
import { Injectable } from '@tenonjs/container'
import type { HttpRequest, HttpResponse, Next } from '@tenonjs/http-message'
import { unauthorized } from '../errors/api-error.js'
import { User } from '../models/user.js'
import { CurrentUser } from '../services/current-user.js'

/** Logs in the holder of a token, refuses a bad token, and lets a guest pass. */
@Injectable()
export class Authenticate {
  constructor(
    private readonly tokens: Tokens,
    private readonly user: CurrentUser,
  ) {}

  async process(request: HttpRequest, next: Next): Promise<HttpResponse> {
    const token = /^Token +(\S.*)$/i.exec(request.header('authorization', ''))?.[1]
    if (token) {
      const id = await this.tokens.subjectOf(token)
      const account = id && (await User.find(id))
      if (!account) throw unauthorized('token', 'is invalid')
      this.user.logIn({ account, token })
    }
    return next(request)
  }
}
