import { auth } from '@tenonjs/auth'
import { HttpResponse } from '@tenonjs/http-message'
import { Controller, Middleware, PostMapping } from '@tenonjs/http-server'
import { session } from '@tenonjs/session'

@Controller('/language')
@Middleware('web')
export class LanguageController {
  @PostMapping('{locale}')
  async choose(locale: 'en' | 'fr'): Promise<HttpResponse> {
    await auth().user?.update({ locale })
    return HttpResponse.redirect(session().previousUrl() ?? '/', 303).withCookie('locale', locale, {
      maxAge: '365d',
    })
  }
}
