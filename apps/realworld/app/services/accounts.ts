import { randomUUID } from 'node:crypto'
import { Passwords } from '@realworld/auth'
import { Injectable, Value } from '@tenonjs/container'
import { Database, QueryError, sql, type Selectable, type Tables } from '@tenonjs/database'
import type { ConduitConfig } from '../conduit-config.js'
import { ApiError } from '../errors/api-error.js'
import type { NewUser, UserChanges } from '../input/users.js'

export type Account = Selectable<Tables['users']>

@Injectable()
export class Accounts {
  constructor(
    private readonly db: Database,
    private readonly passwords: Passwords,
    @Value('conduit') private readonly conduit: ConduitConfig,
  ) {}

  find(id: string): Promise<Account | undefined> {
    return this.#findBy('id', id)
  }

  findByEmail(email: string): Promise<Account | undefined> {
    return this.db
      .selectFrom('users')
      .selectAll()
      .where(sql`lower(email)`, '=', email.toLowerCase())
      .executeTakeFirst()
  }

  async register({ password, ...names }: NewUser): Promise<Account> {
    const id = randomUUID()
    return this.db
      .insertInto('users')
      .values({ id, ...names, password_hash: await this.#hash(password) })
      .returningAll()
      .executeTakeFirstOrThrow()
      .catch((error: unknown) => this.#explain(error, id, names))
  }

  async update(account: Account, { password, ...changes }: UserChanges): Promise<Account> {
    // A settings form sends an empty password for "no change", where the version allows it.
    const keep = password === undefined || (password === '' && this.conduit.minPasswordLength === 0)
    const values = keep ? changes : { ...changes, password_hash: await this.#hash(password) }
    if (Object.keys(values).length === 0) return account
    return this.db
      .updateTable('users')
      .set(values)
      .where('id', '=', account.id)
      .returningAll()
      .executeTakeFirstOrThrow()
      .catch((error: unknown) => this.#explain(error, account.id, changes))
  }

  #findBy(column: 'id' | 'username', value: string): Promise<Account | undefined> {
    return this.db.selectFrom('users').selectAll().where(column, '=', value).executeTakeFirst()
  }

  #hash(password: string): Promise<string> {
    const min = this.conduit.minPasswordLength
    if (password.length >= min) return this.passwords.hash(password)
    throw new ApiError(422, { password: [`is too short (minimum is ${min} characters)`] })
  }

  /** The unique indexes decide who gets a name. This only finds out which names were lost. */
  async #explain(error: unknown, id: string, { username, email }: UserChanges): Promise<never> {
    if (!(error instanceof QueryError && error.kind === 'unique')) throw error
    const holders = {
      username: username && (await this.#findBy('username', username)),
      email: email && (await this.findByEmail(email)),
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
