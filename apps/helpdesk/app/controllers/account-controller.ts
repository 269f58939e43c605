import { ApiTokens, CurrentUser } from '@tenonjs/auth'
import { HttpRequest, HttpResponse, redirect } from '@tenonjs/http-message'
import { Controller, GetMapping, Middleware, PostMapping } from '@tenonjs/http-server'
import { view } from '@tenonjs/view'
import { NewToken } from '../input.js'
import { User } from '../models/user.js'

@Controller('/account')
@Middleware('web', 'auth')
export class AccountController {
  constructor(private readonly tokens: ApiTokens) {}

  @GetMapping()
  async show(@CurrentUser() user: User): Promise<HttpResponse> {
    return view('account/show', { user, tokens: await this.tokens.list(user) })
  }

  @PostMapping('tokens')
  @Middleware('throttle:20,1h')
  async createToken(request: HttpRequest, @CurrentUser() user: User): Promise<HttpResponse> {
    const { name, access } = await request.validate(NewToken)
    const { token } = await this.tokens.create(user, {
      name,
      abilities: [access],
      expiresIn: '90d',
    })
    // Shown without a redirect, so that it is never stored in the session.
    return (await view('account/token', { token })).withHeader('cache-control', 'no-store')
  }

  @PostMapping('tokens/{id}/revoke')
  async revokeToken(@CurrentUser() user: User, id: string): Promise<HttpResponse> {
    await this.tokens.revoke(user, id)
    return redirect('/account')
  }
}
