import { resolve } from 'node:path'
import { Context } from '@tenonjs/context'
import type { TenonError } from '@tenonjs/contracts'
import { createPool, PoolExhaustedError, type Pool, type PoolOptions } from '@tenonjs/pool'
import { parseDuration } from '@tenonjs/support'
import {
  plain,
  type Connection,
  type Connector,
  type ConnectorSettings,
} from './connectors/connector.js'
import { driverProblems } from './connectors/load-driver.js'
import { mysqlConnector } from './connectors/mysql.js'
import { postgresConnector } from './connectors/postgres.js'
import { busyError, SQLITE_WAIT } from './connectors/sqlite-busy.js'
import { statementKind } from './connectors/sqlite-statement.js'
import { sqliteConnector } from './connectors/sqlite.js'
import type { DatabaseConnectionConfig } from './database-config.js'
import { HeldConnection } from './held-connection.js'
import { locate, type Dialect, type Location } from './location.js'

/** What a database takes from the program around it. */
export interface DatabaseOptions extends Pick<PoolOptions, 'frequency' | 'logger'> {
  /** The name in errors. Default `'default'`. */
  readonly name?: string | undefined
  /** Where SQLite paths start and drivers are looked for. Default: the working folder. */
  readonly basePath?: string | undefined
}

/** The pools of one database. */
export class Connections {
  readonly name: string
  readonly dialect: Dialect
  /** Whether a connection can be spared for as long as a stream is read. */
  readonly canStream: boolean
  readonly healthCheck: boolean | undefined
  readonly #settings: ConnectorSettings
  readonly #openConnector: () => Connector
  readonly #writers: Pool<Connection>
  readonly #readers: Pool<Connection>
  #connector: Connector | undefined

  constructor(
    config: DatabaseConnectionConfig,
    { name = 'default', basePath = '.', frequency, logger }: DatabaseOptions,
  ) {
    const location = locate(config.url)!
    const settings = { name, basePath: resolve(basePath), options: config.options }
    const pool = (more?: PoolOptions): Pool<Connection> =>
      createPool({
        name: `database.${name}`,
        frequency,
        logger,
        ...config.pool,
        ...more,
        create: (signal) => this.connector.connect(signal),
        validate: (connection) => connection.reusable,
        ping: (connection) => connection.query(plain('select 1')),
      })
    this.name = name
    this.dialect = location.dialect
    this.canStream = location.dialect !== 'sqlite' || location.path !== ':memory:'
    this.healthCheck = config.healthCheck
    this.#settings = settings
    this.#openConnector = () => openConnector(location, config, settings)
    if (location.dialect === 'sqlite') {
      // Writers queue for one connection, in order, and so neither starve nor hold up readers.
      const waitTimeout = config.pool?.waitTimeout ?? SQLITE_WAIT
      this.#writers = pool({ waitTimeout, minConnections: 1, maxConnections: 1 })
      this.#readers = this.canStream ? pool({ waitTimeout }) : this.#writers
    } else this.#writers = this.#readers = pool()
  }

  /** Loads the driver, the first time. */
  get connector(): Connector {
    return (this.#connector ??= this.#openConnector())
  }

  get used(): boolean {
    return this.#connector !== undefined
  }

  problems(): TenonError[] {
    return driverProblems(this.dialect, this.#settings)
  }

  /** Whether a statement can do with a connection that only reads. */
  reads(sql: string): boolean {
    return this.#readers !== this.#writers && statementKind(sql) === 'read'
  }

  /** Leases a connection that the caller is sure to release, even after its request has ended. */
  hold(readOnly: boolean): Promise<HeldConnection> {
    return Context.detach(() => this.holdForRequest(readOnly))
  }

  /** Leases a connection that is taken back at the end of the request, if it is still out. */
  async holdForRequest(readOnly: boolean): Promise<HeldConnection> {
    // Loaded here, a missing driver is reported as that, and not as a failure to connect.
    this.#connector ??= this.#openConnector()
    const pool = readOnly ? this.#readers : this.#writers
    try {
      return new HeldConnection(this.name, await pool.get())
    } catch (error) {
      const oneWriter = this.dialect === 'sqlite' && pool === this.#writers
      throw oneWriter && error instanceof PoolExhaustedError ? busyError(this.name, error) : error
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.#readers.close(), this.#writers.close()])
  }
}

function openConnector(
  location: Location,
  { username, password, pool }: DatabaseConnectionConfig,
  settings: ConnectorSettings,
): Connector {
  if (location.dialect === 'sqlite')
    return sqliteConnector(location.path, settings, parseDuration(pool?.waitTimeout ?? SQLITE_WAIT))
  const { url } = location
  // A URL with no host ignores a user and a password.
  if ((username ?? password) !== undefined) url.hostname ||= 'localhost'
  if (username !== undefined) url.username = encodeURIComponent(username)
  if (password !== undefined) url.password = encodeURIComponent(password)
  return (location.dialect === 'postgres' ? postgresConnector : mysqlConnector)(url, settings)
}
