import { createRequire } from 'node:module'
import { join } from 'node:path'
import { TenonError } from '@tenonjs/contracts'
import { isPlainObject } from '@tenonjs/support'
import type { QueryResult } from 'kysely'
import type { DatabaseConnectionConfig } from '../database-config.js'
import type { Dialect } from '../database-url.js'
import type { ErrorDetails } from '../query-error.js'
import type { TransactionOptions } from '../transaction.js'

export interface Statement {
  readonly sql: string
  readonly parameters: readonly unknown[]
}

export type Result = QueryResult<unknown>

/** One open connection of a driver. It is given one thing to do at a time. */
export interface Connection {
  /** Whether it has died. */
  readonly lost: boolean
  /** Whether it can go back to the pool: it is alive, and in no transaction. */
  readonly reusable: boolean
  query(statement: Statement): Promise<Result>
  /** Gives rows in batches. The connection is closed if they are not read to the end. */
  stream?(statement: Statement, size: number): AsyncIterator<unknown[]>
  begin(options: TransactionOptions): Promise<unknown>
  end(how: 'commit' | 'rollback'): Promise<unknown>
  /** Classifies the error that `sql` has just failed with. */
  describeError(error: unknown, sql: string): Promise<ErrorDetails>
  close(): unknown
}

/** Opens connections to one database. */
export interface Driver {
  /** `signal` aborts when nobody waits for the connection any more. */
  connect(signal: AbortSignal): Promise<Connection>
  /** Takes the migration lock if it is free. Closing what it gives, or dying, frees the lock. */
  tryLock(signal: AbortSignal): Promise<Pick<Connection, 'close'> | undefined>
}

export interface DriverSettings extends Pick<DatabaseConnectionConfig, 'options'> {
  /** The connection's name, for errors. */
  readonly name: string
  /** The app's folder. */
  readonly basePath: string
}

/** A statement with no parameters. */
export function rawStatement(sql: string): Statement {
  return { sql, parameters: [] }
}

const DRIVERS: Readonly<Record<Dialect, string>> = {
  postgres: 'pg',
  mysql: 'mysql2',
  sqlite: 'libsql',
}

/** Looks in the app, and then beside this package: pnpm keeps the two apart. */
function findDriver(dialect: Dialect, { name, basePath }: DriverSettings): string | TenonError {
  const driver = DRIVERS[dialect]
  let cause: unknown
  for (const from of [join(basePath, 'package.json'), import.meta.url]) {
    try {
      return createRequire(from).resolve(driver)
    } catch (error) {
      cause = error
    }
  }
  return new TenonError(
    'TENON_DATABASE_DRIVER_MISSING',
    `the database "${name}" needs the package ${driver}, which is not installed`,
    { hint: `Run: npm install ${driver}`, cause },
  )
}

/** The error for a driver that is not installed, or none. It loads nothing. */
export function driverProblems(dialect: Dialect, settings: DriverSettings): TenonError[] {
  const found = findDriver(dialect, settings)
  return typeof found === 'string' ? [] : [found]
}

export function loadDriver<T>(dialect: Dialect, settings: DriverSettings): T {
  const found = findDriver(dialect, settings)
  if (typeof found !== 'string') throw found
  return createRequire(import.meta.url)(found) as T
}

/** Keeps a connection if `first` gives `true`, and otherwise closes it. */
export async function keepIf(
  connection: Connection,
  first: (connection: Connection) => Promise<boolean>,
): Promise<Connection | undefined> {
  let keep = false
  try {
    keep = await first(connection)
    return keep ? connection : undefined
  } finally {
    if (!keep) await connection.close()
  }
}

/** Groups rows into lists of `size`. */
export async function* batches(
  rows: AsyncIterable<unknown> | Iterable<unknown>,
  size: number,
): AsyncGenerator<unknown[]> {
  let batch: unknown[] = []
  for await (const row of rows) {
    if (batch.push(row) < size) continue
    yield batch
    batch = []
  }
  if (batch.length > 0) yield batch
}

/** Turns a plain object or a list into JSON, and leaves any other parameter as it is. */
export function jsonAsText(value: unknown): unknown {
  if (!isPlainObject(value) && !Array.isArray(value)) return value
  // SQLite would unescape half a surrogate pair into invalid UTF-8, at which libsql aborts.
  return JSON.stringify(value).replaceAll(/(\\\\)|\\ud[89a-f]../g, (_, slash) => slash ?? '\uFFFD')
}

/** The isolation level and access mode, as standard SQL. */
export function transactionModes({ isolationLevel, readOnly }: TransactionOptions): string {
  return [isolationLevel && `isolation level ${isolationLevel}`, readOnly && 'read only']
    .filter(Boolean)
    .join(', ')
}
