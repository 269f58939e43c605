import { Auth, CurrentUser } from '@tenonjs/auth'
import { HttpRequest, HttpResponse } from '@tenonjs/http-message'
import {
  Body,
  Controller,
  GetMapping,
  Middleware,
  PostMapping,
  PutMapping,
} from '@tenonjs/http-server'
import { unauthorized } from '../errors/api-error.js'
import { Credentials, NewUser, UserChanges } from '../input/users.js'
import { User } from '../models/user.js'
import { Accounts } from '../services/accounts.js'
import { Profiles, type PersonJson } from '../services/profiles.js'

interface UserJson {
  user: PersonJson & { email: string; token: string }
}

@Controller('/api')
export class UserController {
  constructor(
    private readonly accounts: Accounts,
    private readonly profiles: Profiles,
    private readonly auth: Auth,
  ) {}

  @PostMapping('users')
  async register(@Body('user', NewUser) input: NewUser): Promise<HttpResponse<UserJson, 201>> {
    const user = await this.accounts.register(input)
    return HttpResponse.json(this.#toJson(user, await this.auth.issueJwt(user)), 201)
  }

  @PostMapping('users/login')
  async logIn(@Body('user', Credentials) credentials: Credentials): Promise<UserJson> {
    const user = await this.auth.verify(credentials)
    if (!user) throw unauthorized('credentials', 'invalid')
    return this.#toJson(user, await this.auth.issueJwt(user))
  }

  @GetMapping('user')
  @Middleware('auth')
  show(@CurrentUser() user: User, request: HttpRequest): UserJson {
    return this.#toJson(user, tokenOf(request))
  }

  @PutMapping('user')
  @Middleware('auth')
  async update(
    @CurrentUser() user: User,
    request: HttpRequest,
    @Body('user', UserChanges) changes: UserChanges,
  ): Promise<UserJson> {
    return this.#toJson(await this.accounts.update(user, changes), tokenOf(request))
  }

  #toJson(user: User, token: string): UserJson {
    return { user: { email: user.email, token, ...this.profiles.describe(user) } }
  }
}

/** The token that came is sent back. A new one each time would never expire. */
const tokenOf = (request: HttpRequest): string =>
  request.header('authorization', '').replace(/^\w+ +/, '')
