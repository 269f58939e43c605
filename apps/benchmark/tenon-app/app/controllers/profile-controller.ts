import { Cache } from '@tenonjs/cache'
import { HttpError } from '@tenonjs/http-message'
import { Controller, GetMapping, Middleware } from '@tenonjs/http-server'
import { Session } from '@tenonjs/session'
import { loadProfile, type Profile } from '../domain/profiles.js'

@Controller()
@Middleware('session')
export class ProfileController {
  constructor(private readonly cache: Cache) {}

  @GetMapping('/login')
  login(session: Session): void {
    session.put('userId', 7)
  }

  @GetMapping('/profile')
  show(session: Session): Promise<Profile> {
    const id = session.get<number>('userId')
    if (id === undefined) throw new HttpError(401)
    return this.cache.remember(`profile:${id}`, '10m', () => loadProfile(id))
  }
}
