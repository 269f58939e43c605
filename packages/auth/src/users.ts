import { createHash } from 'node:crypto'
import type { Application, Class } from '@tenonjs/contracts'
import { isClass } from '@tenonjs/support'
import type { AuthSettings, AuthUser, UserProvider } from './auth-config.js'
import { misconfigured } from './errors.js'

/** The part of a model's class that is used. This package does not import `@tenonjs/model`. */
interface UserModel {
  find(key: string): Promise<AuthUser | undefined>
  query(): { where(values: object): { first(): Promise<AuthUser | undefined> } }
}

const isModel = (target: unknown): target is UserModel & Class<object> =>
  isClass(target) && 'query' in target && 'findOrFail' in target

function modelProvider(model: UserModel & Class<object>, identifier: string): UserProvider {
  return {
    findById: (id) => model.find(id),
    async findByCredentials(credentials) {
      const user = await model
        .query()
        .where({ [identifier]: credentials[identifier] })
        .first()
      // Other credentials must match the user's properties, such as `active: true`.
      const matches = ([name, value]: [string, unknown]): boolean =>
        name === identifier || Reflect.get(user!, name) === value
      return user && Object.entries(credentials).every(matches) ? user : undefined
    },
    update: (user, changes) =>
      (user as { forceFill(values: object): { save(): unknown } }).forceFill(changes).save(),
  }
}

/** The app's users, whatever they come from. */
export class Users {
  readonly #app: Application
  readonly #settings: AuthSettings
  #provider: UserProvider | undefined

  constructor(app: Application) {
    this.#app = app
    this.#settings = app.config.get('auth')
  }

  /** The model, the provider or its class. It throws if the app has none. */
  source(): NonNullable<AuthSettings['users']> {
    const found =
      this.#settings.users ??
      this.#app.classes.find(({ target }) => target.name === 'User' && isModel(target))?.target
    if (found) return found
    throw misconfigured(
      'auth has no users',
      'Run `tenon gen:auth`, export a model named User, or set auth.users.',
    )
  }

  async findById(id: string): Promise<AuthUser | undefined> {
    return (await (await this.#get()).findById(id)) ?? undefined
  }

  async findByCredentials(
    credentials: Readonly<Record<string, unknown>>,
  ): Promise<AuthUser | undefined> {
    return (await (await this.#get()).findByCredentials(credentials)) ?? undefined
  }

  async canUpdate(): Promise<boolean> {
    return 'update' in (await this.#get())
  }

  async set(user: AuthUser, field: 'password' | 'verifiedAt', value: unknown): Promise<void> {
    const provider = await this.#get()
    if (!provider.update)
      throw misconfigured(
        'the user provider cannot store a change',
        'Give it update(user, changes).',
      )
    const changes = { [this.#settings.fields[field]]: value }
    await provider.update(user, changes)
    Object.assign(user, changes)
  }

  idOf(user: AuthUser): string {
    const id: unknown = Reflect.get(Object(user) as object, 'id')
    if (typeof id === 'string' || typeof id === 'number' || typeof id === 'bigint')
      return String(id)
    throw misconfigured(
      'a user has no id',
      'Save the user first. If its key has another name, add a getter named id.',
    )
  }

  get(user: AuthUser, field: keyof AuthSettings['fields']): unknown {
    return Reflect.get(user, this.#settings.fields[field])
  }

  /** Changes whenever one of these fields does. A credential that carries it ends then. */
  stamp(user: AuthUser, ...fields: (keyof AuthSettings['fields'])[]): string {
    const values = [this.idOf(user), ...fields.map((field) => this.get(user, field) ?? null)]
    return createHash('sha256').update(JSON.stringify(values)).digest('base64url').slice(0, 22)
  }

  /** Whether the store still has the password that this user was loaded with. */
  async hasSamePassword(user: AuthUser): Promise<boolean> {
    const latest = await this.findById(this.idOf(user))
    return latest !== undefined && this.stamp(latest, 'password') === this.stamp(user, 'password')
  }

  async #get(): Promise<UserProvider> {
    if (this.#provider) return this.#provider
    const source = this.source()
    if (isModel(source))
      return (this.#provider = modelProvider(source, this.#settings.fields.identifier))
    return isClass(source) ? ((await this.#app.container.getAsync(source)) as UserProvider) : source
  }
}
