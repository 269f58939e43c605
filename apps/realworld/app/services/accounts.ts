import { Hasher } from '@tenonjs/crypto'
import { Injectable, Value } from '@tenonjs/container'
import { QueryError } from '@tenonjs/database'
import type { ConduitConfig } from '../conduit-config.js'
import { ApiError } from '../errors/api-error.js'
import type { NewUser, UserChanges } from '../input/users.js'
import { User } from '../models/user.js'

@Injectable()
export class Accounts {
  constructor(
    private readonly hasher: Hasher,
    @Value('conduit') private readonly conduit: ConduitConfig,
  ) {}

  register(input: NewUser): Promise<User> {
    return this.update(new User(), input)
  }

  async update(user: User, { password, ...changes }: UserChanges): Promise<User> {
    // A settings form sends an empty password for "no change", where the version allows it.
    const keep = password === undefined || (password === '' && this.conduit.minPasswordLength === 0)
    if (!keep) user.passwordHash = await this.#hash(password)
    return user.update(changes).catch((error: unknown) => this.#explain(error, user.id, changes))
  }

  #hash(password: string): Promise<string> {
    const min = this.conduit.minPasswordLength
    if (password.length >= min) return this.hasher.hash(password)
    throw new ApiError(422, { password: [`is too short (minimum is ${min} characters)`] })
  }

  /** The unique indexes decide who gets a name. This only finds out which names were lost. */
  async #explain(error: unknown, id: string, { username, email }: UserChanges): Promise<never> {
    if (!(error instanceof QueryError && error.kind === 'unique')) throw error
    const holders = {
      username: username && (await User.query().where({ username }).first()),
      email: email && (await User.findByEmail(email)),
    }
    const taken = Object.entries(holders)
      .filter(([, holder]) => holder && holder.id !== id)
      .map(([field]) => field)
    // The holder may have let go of the name since.
    const fields = taken.length > 0 ? taken : ['username or email']
    const problems = Object.fromEntries(fields.map((field) => [field, ['has already been taken']]))
    throw new ApiError(this.conduit.takenStatus, problems)
  }
}
