import { poolLimitsShape, type PoolLimits } from '@tenonjs/pool'
import { shape, type Duration, type Shape } from '@tenonjs/support'
import type { KyselyPlugin, LogConfig } from 'kysely'
import { parseUrl, URL_FORMS } from './database-url.js'

export const EMBEDDED_URL = 'sqlite:storage/database.sqlite'

/** The settings of one named connection. */
export interface DatabaseConnectionConfig {
  /** `postgres://…`, `mysql://…`, `mariadb://…`, `sqlite:<path>` or `sqlite::memory:`. */
  readonly url: string
  /** Replaces the URL's user. It needs no escaping. */
  readonly username?: string | undefined
  /** Replaces the URL's password. It needs no escaping. */
  readonly password?: string | undefined
  /** Passed to `pg`, `mysql2` or `libsql` as they are: `ssl`, for one. */
  readonly options?: Readonly<Record<string, unknown>> | undefined
  /** In place of `database.timezone`. */
  readonly timezone?: DatabaseConfig['timezone']
  readonly pool?: PoolLimits | undefined
  /** How long a query waits for its answer. Default `'30s'`. */
  readonly queryTimeout?: Duration | undefined
  /** How long a transaction may stay open. Default `'60s'`. */
  readonly transactionTimeout?: Duration | undefined
  readonly plugins?: readonly KyselyPlugin[] | undefined
  /** Kysely's `log`: a function that gets each query, or a list of levels to print. */
  readonly log?: LogConfig | undefined
  /** With `false`, the application is ready even while this database is down. */
  readonly healthCheck?: boolean | undefined
}

export interface MigratorOptions {
  /** The table that records what has run. Default `'tenon_migrations'`. */
  readonly table?: string | undefined
  /** The limit for one migration, and for the wait for another process's. Default `'1h'`. */
  readonly timeout?: Duration | undefined
}

/** The `database` section. */
export interface DatabaseConfig {
  /** The connection that `Database` stands for. Default `'default'`. */
  readonly default?: string | undefined
  /** Settings, or only a URL, by name. */
  readonly connections?: Readonly<Record<string, DatabaseConnectionConfig | string>> | undefined
  /**
   * The zone of PostgreSQL's `timestamp` columns and sessions. `'local'` is that of the process.
   * If it is unset, columns are in the process's zone, and sessions in the server's.
   */
  readonly timezone?: 'UTC' | 'local' | undefined
  readonly migrations?: MigratorOptions | undefined
}

const url = shape.custom(URL_FORMS, (text) => typeof text === 'string' && !!parseUrl(text))

// Checked under the key "url", whose value no message quotes.
const onlyUrl: Shape = {
  ...shape.string(),
  issues: (text, path) => url.issues(text, ['url']).map(({ message }) => ({ message, path })),
}

const timezone = shape.oneOf('UTC', 'local')

const settings = shape.object(
  {
    url,
    username: shape.string(),
    password: shape.string(),
    options: shape.record(shape.anything()),
    timezone,
    pool: poolLimitsShape,
    queryTimeout: shape.positiveDuration(),
    transactionTimeout: shape.positiveDuration(),
    plugins: shape.list(
      shape.custom('a Kysely plugin', (plugin) => 'transformQuery' in Object(plugin)),
    ),
    log: shape.union(shape.function(), shape.list(shape.oneOf('query', 'error'))),
    healthCheck: shape.boolean(),
  },
  ['url'],
)

export const connectionShape: Shape = shape.union(settings, onlyUrl)

/** A connection's settings as an object, with what it inherits from its section. */
export function settingsOf(
  config: DatabaseConnectionConfig | string,
  section: DatabaseConfig = {},
): DatabaseConnectionConfig {
  const given = typeof config === 'string' ? { url: config } : config
  return { ...given, timezone: given.timezone ?? section.timezone }
}

export const migrationShape: Shape = shape.object({
  table: shape.string(),
  timeout: shape.positiveDuration(),
})

export const databaseShape: Shape = shape.object({
  default: shape.string(),
  connections: shape.record(connectionShape),
  timezone,
  migrations: migrationShape,
})
