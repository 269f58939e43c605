import type { ServiceContainer } from '@tenonjs/contracts'
import type { Session, SessionManager } from '@tenonjs/session'
import { importComponent } from '@tenonjs/support/component'
import type { CookieJar } from 'tough-cookie'

/** Reads and changes the session that a client's cookie jar names. */
export class ClientSession {
  readonly #container: ServiceContainer
  readonly #jar: CookieJar
  readonly #origin: string

  constructor(container: ServiceContainer, jar: CookieJar, origin: string) {
    this.#container = container
    this.#jar = jar
    this.#origin = origin
  }

  async read(): Promise<Session> {
    const cookies = this.#jar.getCookieStringSync(this.#origin, { allPaths: true })
    return (await this.#manager()).open(cookies)
  }

  async change<T>(work: (session: Session) => T): Promise<T> {
    const session = await this.read()
    // This is not a request, so flash data must survive it.
    session.reflash()
    const result = work(session)
    const secure = this.#origin.startsWith('https:')
    const cookie = await (await this.#manager()).save(session, { secure })
    if (cookie) this.#jar.setCookieSync(cookie, this.#origin)
    return result
  }

  #manager(): Promise<SessionManager> {
    return importComponent(
      this.#container,
      () => import('@tenonjs/session'),
      (it) => it.SessionManager,
      {
        name: '@tenonjs/session',
        neededBy: "a test client's session",
        code: 'TENON_TEST_NO_SESSION',
      },
    )
  }
}
