import { resolve } from 'node:path'
import { Context, traced } from '@tenonjs/context'
import { messageOf, TenonError } from '@tenonjs/contracts'
import {
  createPool,
  PoolExhaustedError,
  type Lease,
  type Pool,
  type PoolOptions,
} from '@tenonjs/pool'
import { parseDuration, withDeadline, type Duration } from '@tenonjs/support'
import type { DatabaseConnectionConfig } from './database-config.js'
import { parseUrl, type DatabaseUrl, type Dialect } from './database-url.js'
import {
  driverProblems,
  rawStatement,
  type Connection,
  type Driver,
  type DriverSettings,
  type Result,
  type Statement,
} from './drivers/driver.js'
import { hideValues } from './drivers/error-values.js'
import { mysqlDriver } from './drivers/mysql.js'
import { postgresDriver } from './drivers/postgres.js'
import { busyError, sqliteDriver } from './drivers/sqlite.js'
import { QueryError } from './query-error.js'
import { queryOperation, showSql, statementKind } from './sql-text.js'

/** All of SQLite's writes queue for one lock, so they may wait longer than a pool's default. */
const SQLITE_WAIT: Duration = '10s'

/** Options that an application passes to all of its databases. */
export interface DatabaseOptions extends Pick<PoolOptions, 'frequency' | 'logger'> {
  /** The name in errors. Default `'default'`. */
  readonly name?: string | undefined
  /** Where SQLite paths start and drivers are looked for. Default: the working folder. */
  readonly basePath?: string | undefined
}

/** The connections of one database. SQLite has a pool for reads, and one connection for writes. */
export class ConnectionPool {
  readonly name: string
  readonly dialect: Dialect
  /** Whether a connection can be spared for as long as a stream is read. */
  readonly canStream: boolean
  readonly healthCheck: boolean | undefined
  readonly #settings: DriverSettings
  readonly #createDriver: () => Driver
  readonly #writers: Pool<Connection>
  readonly #readers: Pool<Connection>
  #driver: Driver | undefined
  /** The connections that were opened since the server last refused a write for being read-only. */
  #fresh = new WeakSet<Connection>()

  constructor(
    config: DatabaseConnectionConfig,
    { name = 'default', basePath = '.', frequency, logger }: DatabaseOptions,
  ) {
    const parsed = parseUrl(config.url)!
    const settings = {
      name,
      basePath: resolve(basePath),
      options: config.options,
      timezone: config.timezone,
    }
    const pool = (more?: PoolOptions): Pool<Connection> =>
      createPool({
        name: `database.${name}`,
        frequency,
        logger,
        ...config.pool,
        ...more,
        create: (signal) => this.#connect(signal),
        validate: (connection) => connection.reusable && this.#fresh.has(connection),
        ping: (connection) => connection.query(rawStatement('select 1')),
      })
    this.name = name
    this.dialect = parsed.dialect
    this.canStream = parsed.dialect !== 'sqlite' || parsed.path !== ':memory:'
    this.healthCheck = config.healthCheck
    this.#settings = settings
    this.#createDriver = () => createDriver(parsed, config, settings)
    if (parsed.dialect === 'sqlite') {
      // Writers queue for one connection, in order, and so neither starve nor hold up readers.
      const waitTimeout = config.pool?.waitTimeout ?? SQLITE_WAIT
      this.#writers = pool({ waitTimeout, minConnections: 1, maxConnections: 1 })
      this.#readers = this.canStream ? pool({ waitTimeout }) : this.#writers
    } else this.#writers = this.#readers = pool()
  }

  /** Loads the driver, the first time. */
  get driver(): Driver {
    return (this.#driver ??= this.#createDriver())
  }

  get used(): boolean {
    return this.#driver !== undefined
  }

  problems(): TenonError[] {
    return driverProblems(this.dialect, this.#settings)
  }

  /** Whether a statement can run on one of SQLite's read connections. */
  isRead(sql: string): boolean {
    return this.#readers !== this.#writers && statementKind(sql) === 'read'
  }

  /** Runs one statement on a connection that it leases for that long. */
  async query(statement: Statement, ms: number): Promise<Result> {
    const leased = await this.acquire(this.isRead(statement.sql))
    try {
      return await leased.query(statement, ms)
    } finally {
      leased.release()
    }
  }

  /** Leases a connection that the caller is sure to release, even after its request has ended. */
  acquire(readOnly: boolean): Promise<LeasedConnection> {
    return Context.detach(() => this.acquireForRequest(readOnly))
  }

  /** Leases a connection that is taken back at the end of the request, if it is still out. */
  async acquireForRequest(readOnly: boolean): Promise<LeasedConnection> {
    // Load the driver first, or a missing package would be reported as a failure to connect.
    this.#driver ??= this.#createDriver()
    const pool = readOnly ? this.#readers : this.#writers
    try {
      // After a failover the old primary is read-only, and only new connections reach the new one.
      const onReadOnly = (): void => {
        if (!readOnly) this.#fresh = new WeakSet()
      }
      return new LeasedConnection(this, await pool.get(), onReadOnly)
    } catch (error) {
      const oneWriter = this.dialect === 'sqlite' && pool === this.#writers
      throw oneWriter && error instanceof PoolExhaustedError ? busyError(this.name, error) : error
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.#readers.close(), this.#writers.close()])
  }

  async #connect(signal: AbortSignal): Promise<Connection> {
    const connection = await this.driver.connect(signal)
    this.#fresh.add(connection)
    return connection
  }
}

function createDriver(
  parsed: DatabaseUrl,
  { username, password, pool }: DatabaseConnectionConfig,
  settings: DriverSettings,
): Driver {
  if (parsed.dialect === 'sqlite')
    return sqliteDriver(parsed.path, settings, parseDuration(pool?.waitTimeout ?? SQLITE_WAIT))
  const { url } = parsed
  // A URL with no host ignores a user and a password.
  if ((username ?? password) !== undefined) url.hostname ||= 'localhost'
  if (username !== undefined) url.username = encodeURIComponent(username)
  if (password !== undefined) url.password = encodeURIComponent(password)
  return (parsed.dialect === 'postgres' ? postgresDriver : mysqlDriver)(url, settings)
}

/** A leased connection. Each operation on it has a time limit, and fails with a `TenonError`. */
export class LeasedConnection {
  /** The name of the database. */
  readonly name: string
  readonly #lease: Lease<Connection>
  readonly #connection: Connection
  readonly #dialect: Dialect
  readonly #onReadOnly: () => void
  #discarded = false

  constructor({ name, dialect }: ConnectionPool, lease: Lease<Connection>, onReadOnly: () => void) {
    this.#dialect = dialect
    this.#onReadOnly = onReadOnly
    this.name = name
    this.#lease = lease
    this.#connection = lease.connection
  }

  query(statement: Statement, ms: number): Promise<Result> {
    return this.run(statement, ms, (connection) => connection.query(statement))
  }

  async *stream(statement: Statement, size: number, ms: number): AsyncGenerator<Result> {
    const batches = this.#connection.stream!(statement, size)
    let done: boolean | undefined
    try {
      while (!done) {
        const next = await this.run(statement, ms, () => batches.next())
        done = next.done
        if (!next.done) yield { rows: next.value }
      }
    } finally {
      if (!done) this.discard()
    }
  }

  /** @param statement What `work` sends, for errors. */
  run<T>(
    statement: Statement,
    ms: number,
    work: (connection: Connection) => Promise<T>,
  ): Promise<T> {
    return traced(
      () => queryOperation(this.#dialect, statement.sql),
      () => this.#run(statement, ms, work),
    )
  }

  async #run<T>(
    statement: Statement,
    ms: number,
    work: (connection: Connection) => Promise<T>,
  ): Promise<T> {
    const { sql } = statement
    if (this.#discarded) throw this.#lost(sql)
    try {
      return await this.#withTimeout(sql, ms, work(this.#lease.connection))
    } catch (cause) {
      if (cause instanceof TenonError) throw cause
      const lost = this.#discarded || this.#connection.lost
      const details = lost
        ? undefined
        : await this.#withTimeout(sql, ms, this.#connection.describeError(cause, statement))
      hideValues(cause, statement)
      if (details?.readOnly) this.#onReadOnly()
      throw lost ? this.#lost(sql, cause) : new QueryError(this.name, sql, cause, details)
    }
  }

  release(): void {
    if (this.#connection.reusable) this.#lease.release()
    else this.discard()
  }

  /** Closes the connection, which makes the database roll back whatever is open on it. */
  discard(): void {
    this.#discarded = true
    this.#lease.destroy()
  }

  #withTimeout<T>(sql: string, ms: number, work: Promise<T>): Promise<T> {
    return withDeadline(work, ms, () => {
      this.discard()
      return this.#timedOut(sql, ms)
    })
  }

  #timedOut(sql: string, ms: number): TenonError {
    const summary = `the database "${this.name}" did not answer within ${ms}ms`
    return new TenonError('TENON_QUERY_TIMEOUT', summary, {
      details: [showSql(sql)],
      hint: 'The statement may still take effect. If it needs longer, raise queryTimeout.',
    })
  }

  #lost(sql: string, cause?: unknown): TenonError {
    const reason = cause === undefined ? '' : `: ${messageOf(cause)}`
    const summary = `the connection to the database "${this.name}" was lost${reason}`
    return new TenonError('TENON_DATABASE_CONNECTION_LOST', summary, {
      details: [showSql(sql)],
      hint: 'The statement may have taken effect, so it was not sent again. The next one reconnects.',
      cause,
    })
  }
}
