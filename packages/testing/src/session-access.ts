import { TenonError, type ServiceContainer } from '@tenonjs/contracts'
import type { Session, SessionManager } from '@tenonjs/session'
import type { CookieJar } from 'tough-cookie'
import type { TestSession } from './test-session.js'

/** Reaches the session of whoever holds a jar of cookies. */
export class SessionAccess {
  readonly #container: ServiceContainer
  readonly #jar: CookieJar
  readonly #origin: string

  constructor(container: ServiceContainer, jar: CookieJar, origin: string) {
    this.#container = container
    this.#jar = jar
    this.#origin = origin
  }

  async read(): Promise<TestSession> {
    const cookies = this.#jar.getCookieStringSync(this.#origin, { allPaths: true })
    return (await this.#manager()).open(cookies)
  }

  async change<T>(work: (session: Session) => T): Promise<T> {
    const session = (await this.read()) as Session
    // This is no request, so it must not use flash data up.
    session.reflash()
    const result = work(session)
    const secure = this.#origin.startsWith('https:')
    const cookie = await (await this.#manager()).save(session, { secure })
    if (cookie) this.#jar.setCookieSync(cookie, this.#origin)
    return result
  }

  async #manager(): Promise<SessionManager> {
    const module = await import('@tenonjs/session').catch(() => undefined)
    if (module && this.#container.has(module.SessionManager))
      return this.#container.getAsync(module.SessionManager)
    throw new TenonError('TENON_TEST_NO_SESSION', 'the app has no sessions', {
      hint: 'Run `npm install @tenonjs/session`.',
    })
  }
}
