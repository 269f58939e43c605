import { createRequire } from 'node:module'
import { join } from 'node:path'
import { TenonError } from '@tenonjs/contracts'
import { isPlainObject } from '@tenonjs/support'
import { resolvePeer } from '@tenonjs/support/component'
import type { QueryResult } from 'kysely'
import type { DatabaseConnectionConfig } from '../database-config.js'
import type { Dialect } from '../database-url.js'
import { toJson } from '../json.js'
import type { ErrorDetails } from '../query-error.js'
import { showSql } from '../sql-text.js'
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
  /** Classifies the error that `statement` has just failed with. */
  describeError(error: unknown, statement: Statement): Promise<ErrorDetails>
  close(): unknown
}

/** Opens connections to one database. */
export interface Driver {
  /** `signal` aborts when nobody waits for the connection any more. */
  connect(signal: AbortSignal): Promise<Connection>
  /** SQLite: takes the migration lock if it is free. Closing the result, or dying, frees it. */
  tryLockFile?(): Promise<Pick<Connection, 'close'> | undefined>
}

export interface DriverSettings extends Pick<DatabaseConnectionConfig, 'options' | 'timezone'> {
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
function resolveDriver(dialect: Dialect, { name, basePath }: DriverSettings): string {
  const peer = {
    name: DRIVERS[dialect],
    neededBy: `the database "${name}"`,
    code: 'TENON_DATABASE_DRIVER_MISSING',
    hint: `Run \`tenon add ${DRIVERS[dialect]}\`, or outside an app: npm install ${DRIVERS[dialect]}`,
  } as const
  return resolvePeer(peer, [join(basePath, 'package.json'), import.meta.url])
}

/** The error for a driver that is not installed, or none. It loads nothing. */
export function driverProblems(dialect: Dialect, settings: DriverSettings): TenonError[] {
  try {
    resolveDriver(dialect, settings)
    return []
  } catch (error) {
    return [error as TenonError]
  }
}

export function loadDriver<T>(dialect: Dialect, settings: DriverSettings): T {
  return createRequire(import.meta.url)(resolveDriver(dialect, settings)) as T
}

export function assertParameterCount({ sql, parameters }: Statement, max: number): void {
  if (parameters.length <= max) return
  const summary = `a statement has ${parameters.length} parameters, and this database takes at most ${max}`
  throw new TenonError('TENON_INVALID_QUERY', summary, {
    details: [showSql(sql)],
    hint: 'Split the rows or the list into batches, and run them in one transaction.',
  })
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
  return isPlainObject(value) || Array.isArray(value) ? toJson(value) : value
}

/** The isolation level and access mode, as standard SQL. */
export function transactionModes({ isolationLevel, readOnly }: TransactionOptions): string {
  return [isolationLevel && `isolation level ${isolationLevel}`, readOnly && 'read only']
    .filter(Boolean)
    .join(', ')
}
