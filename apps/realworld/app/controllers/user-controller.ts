import { Tokens } from '@realworld/auth'
import { HttpResponse } from '@tenonjs/http-message'
import {
  Body,
  Controller,
  GetMapping,
  Middleware,
  PostMapping,
  PutMapping,
} from '@tenonjs/http-server'
import { Credentials, NewUser, UserChanges } from '../input/users.js'
import { Accounts } from '../services/accounts.js'
import { CurrentUser, type Login } from '../services/current-user.js'
import { Logins } from '../services/logins.js'
import { Profiles, type PersonJson } from '../services/profiles.js'

interface UserJson {
  user: PersonJson & { email: string; token: string }
}

@Controller('/api')
export class UserController {
  constructor(
    private readonly accounts: Accounts,
    private readonly logins: Logins,
    private readonly profiles: Profiles,
    private readonly tokens: Tokens,
  ) {}

  @PostMapping('users')
  async register(@Body('user', NewUser) input: NewUser): Promise<HttpResponse> {
    const account = await this.accounts.register(input)
    const token = await this.tokens.issue(account.id)
    return HttpResponse.json(this.#toJson({ account, token }), 201)
  }

  @PostMapping('users/login')
  async logIn(@Body('user', Credentials) credentials: Credentials): Promise<UserJson> {
    const account = await this.logins.check(credentials)
    return this.#toJson({ account, token: await this.tokens.issue(account.id) })
  }

  @GetMapping('user')
  @Middleware('auth')
  show(user: CurrentUser): UserJson {
    return this.#toJson(user.require())
  }

  @PutMapping('user')
  @Middleware('auth')
  async update(
    user: CurrentUser,
    @Body('user', UserChanges) changes: UserChanges,
  ): Promise<UserJson> {
    const { account, token } = user.require()
    return this.#toJson({ account: await this.accounts.update(account, changes), token })
  }

  #toJson({ account, token }: Login): UserJson {
    return { user: { email: account.email, token, ...this.profiles.describe(account) } }
  }
}
