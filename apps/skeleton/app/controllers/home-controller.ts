import { EventDispatcher } from '@tenonjs/events'
import { HttpRequest, HttpResponse, ValidationError } from '@tenonjs/http-message'
import { Controller, GetMapping, Middleware, PostMapping } from '@tenonjs/http-server'
import { Session } from '@tenonjs/session'
import { view } from '@tenonjs/view'
import { VisitorGreeted } from '../events/visitor-greeted.js'
import { Greeter } from '../services/greeter.js'

const MAX_NAME_LENGTH = 40

@Controller()
@Middleware('web')
export class HomeController {
  constructor(
    private readonly greeter: Greeter,
    private readonly events: EventDispatcher,
  ) {}

  @GetMapping('/')
  show(session: Session): Promise<HttpResponse> {
    return view('home', { visits: session.increment('visits') })
  }

  @PostMapping('/greet')
  async greet(request: HttpRequest, session: Session): Promise<HttpResponse> {
    const input = request.input('name')
    const name = typeof input === 'string' ? input.trim() : ''
    // A schema does the same with `request.validate(schema)`. The `forms` middleware sends a
    // browser back to the form, with this message and what it had typed.
    if (name === '' || name.length > MAX_NAME_LENGTH) {
      throw new ValidationError({ name: [`Enter a name of 1 to ${MAX_NAME_LENGTH} characters.`] })
    }
    session.flash('greeting', this.greeter.greet(name))
    await this.events.dispatch(new VisitorGreeted(name))
    return HttpResponse.redirect(`${request.basePath}/`, 303)
  }
}
