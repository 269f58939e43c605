import { AccountLinks, Auth, CurrentUser, type AccountLink } from '@tenonjs/auth'
import { Hasher } from '@tenonjs/crypto'
import { QueryError } from '@tenonjs/database'
import { HttpRequest, HttpResponse, redirect, ValidationError } from '@tenonjs/http-message'
import {
  afterResponse,
  Controller,
  GetMapping,
  Middleware,
  PostMapping,
} from '@tenonjs/http-server'
import { Mailer } from '@tenonjs/mail'
import { session } from '@tenonjs/session'
import { t, Translator } from '@tenonjs/translation'
import { view } from '@tenonjs/view'
import { Login, Registration, Reset, ResetRequest } from '../input.js'
import { User } from '../models/user.js'

/** What `tenon gen:auth` writes, translated. */
@Controller()
@Middleware('web', 'forms:token')
export class AuthController {
  constructor(
    private readonly auth: Auth,
    private readonly links: AccountLinks,
    private readonly hasher: Hasher,
    private readonly mailer: Mailer,
  ) {}

  @GetMapping('/register')
  @Middleware('guest')
  registerForm(): Promise<HttpResponse> {
    return view('auth/register')
  }

  @PostMapping('/register')
  @Middleware('guest', 'throttle:20,10m')
  async register(request: HttpRequest, { locale }: Translator): Promise<HttpResponse> {
    const { password, ...details } = await request.validate(Registration)
    const hash = await this.hasher.hash(password)
    const user = await User.forceCreate({ ...details, locale, password: hash }).catch(
      (error: unknown) => {
        if (!(error instanceof QueryError && error.kind === 'unique')) throw error
        throw new ValidationError({ email: [t('form.taken')] })
      },
    )
    await this.auth.login(user)
    afterResponse(async () => this.#mail('verify', await this.links.forVerification(user)))
    return redirect('/tickets')
  }

  @GetMapping('/login')
  @Middleware('guest')
  loginForm(): Promise<HttpResponse> {
    return view('auth/login')
  }

  @PostMapping('/login')
  async login(request: HttpRequest): Promise<HttpResponse> {
    const { remember, ...credentials } = await request.validate(Login)
    if (!(await this.auth.attempt(credentials, { remember: remember !== undefined })))
      throw new ValidationError({ email: [t('form.wrongPassword')] })
    return HttpResponse.redirect(this.auth.intended(), 303)
  }

  @PostMapping('/logout')
  async logout(): Promise<HttpResponse> {
    await this.auth.logout()
    return this.#notify('signedOut', '/login')
  }

  @GetMapping('/forgot-password')
  forgotForm(): Promise<HttpResponse> {
    return view('auth/forgot-password')
  }

  @PostMapping('/forgot-password')
  @Middleware('throttle:20,10m')
  async forgot(request: HttpRequest): Promise<HttpResponse> {
    const { email } = await request.validate(ResetRequest)
    // After the response, so that its time does not tell whether the account exists.
    afterResponse(async () => this.#mail('reset', await this.links.forPasswordReset(email)))
    return this.#notify('resetSent', '/login')
  }

  @GetMapping('/reset-password')
  async resetForm(request: HttpRequest): Promise<HttpResponse> {
    const page = await view('auth/reset-password', { token: request.query('token', '') })
    // The address of this page holds the token.
    return page.withHeaders({ 'referrer-policy': 'same-origin', 'cache-control': 'no-store' })
  }

  @PostMapping('/reset-password')
  async reset(request: HttpRequest): Promise<HttpResponse> {
    const { token, password } = await request.validate(Reset)
    if (!(await this.links.resetPassword(token, password)))
      return this.#notify('linkUsed', '/forgot-password')
    await this.auth.logout()
    return this.#notify('passwordChanged', '/login')
  }

  @GetMapping('/verify-email')
  @Middleware('auth')
  async verify(request: HttpRequest, @CurrentUser() user: User): Promise<HttpResponse> {
    const verified = await this.links.verifyEmail(user, request.query('token'))
    return this.#notify(verified ? 'verified' : 'linkUsed', '/account')
  }

  @PostMapping('/verify-email')
  @Middleware('auth')
  resendVerification(@CurrentUser() user: User): HttpResponse {
    afterResponse(async () => this.#mail('verify', await this.links.forVerification(user)))
    return this.#notify('verificationSent', '/account')
  }

  #notify(notice: string, path: string): HttpResponse {
    session().flash('notice', t(`notice.${notice}`))
    return redirect(path)
  }

  // Not queued: the link is a secret, which a job would store.
  async #mail(kind: 'verify' | 'reset', link: AccountLink | undefined): Promise<void> {
    if (!link) return
    await this.mailer.send({
      to: link.user.email,
      subject: t(`mail.${kind}.subject`),
      text: t(`mail.${kind}.text`, { url: link.url }),
    })
  }
}
