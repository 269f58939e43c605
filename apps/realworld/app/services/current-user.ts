import { Auth } from '@tenonjs/auth'
import { Injectable } from '@tenonjs/container'

/** The id of whoever sent this request, for queries. */
@Injectable()
export class CurrentUser {
  constructor(private readonly auth: Auth) {}

  /** Answers 401 for a guest. */
  get id(): string {
    return this.auth.requireUser().id
  }

  /** For a guest it is `null`, which equals no id in SQL. */
  get idOrNull(): string | null {
    return this.auth.user?.id ?? null
  }
}
