import { Injectable } from '@tenonjs/container'
import { unauthorized } from '../errors/api-error.js'
import type { User } from '../models/user.js'

export interface Login {
  readonly account: User
  readonly token: string
}

/** Who sent this request. Singletons that inject it reach the current request's instance. */
@Injectable({ scope: 'scoped' })
export class CurrentUser {
  #login: Login | undefined

  logIn(login: Login): void {
    this.#login = login
  }

  /** Answers 401 for a guest. */
  require(): Login {
    if (!this.#login) throw unauthorized('token', 'is missing')
    return this.#login
  }

  get id(): string {
    return this.require().account.id
  }

  /** For a guest it is `null`, which equals no id in SQL. */
  get idOrNull(): string | null {
    return this.#login?.account.id ?? null
  }
}
