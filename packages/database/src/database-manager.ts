import { TenonError } from '@tenonjs/contracts'
import { assertShape, nearestName } from '@tenonjs/support'
import type { DatabaseOptions } from './connection-pool.js'
import { databaseShape, settingsOf, type DatabaseConfig } from './database-config.js'
import { Database } from './database.js'

/** The error for a name that the config has no connection for, or none if it has. */
export function connectionProblems(
  config: DatabaseConfig,
  name: string,
  user?: string,
): TenonError[] {
  const names = Object.keys(config.connections ?? {}).filter((key) => config.connections?.[key])
  if (names.includes(name)) return []
  const nearest = nearestName(name, names)
  const summary = `there is no database connection "${name}"${user ? `, which ${user} names` : ''}`
  return [
    new TenonError('TENON_DATABASE_UNKNOWN_CONNECTION', summary, {
      details: [nearest ? `Did you mean "${nearest}"?` : `Known: ${names.join(', ') || 'none'}.`],
      hint: 'Add it to database.connections, in config/autoload/database.ts.',
    }),
  ]
}

/** The named connections. */
export class DatabaseManager implements AsyncDisposable {
  readonly #config: DatabaseConfig
  readonly #databases = new Map<string, Database>()

  constructor(config: DatabaseConfig, options: Omit<DatabaseOptions, 'name'> = {}) {
    assertShape(databaseShape, config, 'database settings')
    this.#config = config
    for (const [name, settings] of Object.entries(config.connections ?? {}))
      if (settings)
        this.#databases.set(name, new Database(settingsOf(settings, config), { ...options, name }))
  }

  /** The database of that name, or the default one. `T` gives its tables, if they are not `Tables`. */
  connection<T = unknown>(name: string = this.#config.default ?? 'default'): Database<T> {
    const database: unknown = this.#databases.get(name)
    if (!database) throw connectionProblems(this.#config, name)[0]!
    return database as Database<T>
  }

  names(): string[] {
    return [...this.#databases.keys()]
  }

  async close(): Promise<void> {
    await Promise.all([...this.#databases.values()].map((database) => database.close()))
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }
}
