import type { QueryResult } from 'kysely'
import type { DatabaseConnectionConfig } from '../database-config.js'
import type { Refusal } from '../refusal.js'
import type { TransactionOptions } from '../transaction-options.js'

export interface Statement {
  readonly sql: string
  readonly parameters: readonly unknown[]
}

export type Result = QueryResult<unknown>

/** One open connection of a driver. It is given one thing to do at a time. */
export interface Connection {
  /** Whether it has died. */
  readonly lost: boolean
  /** Whether the next user would find it as new: alive, and in no transaction. */
  readonly reusable: boolean
  query(statement: Statement): Promise<Result>
  /** Gives rows in batches. The connection is closed if they are not read to the end. */
  stream?(statement: Statement, size: number): AsyncIterator<unknown[]>
  begin(options: TransactionOptions): Promise<unknown>
  end(how: 'commit' | 'rollback'): Promise<unknown>
  /** Reads the error that `sql` has just failed with. */
  explain(error: unknown, sql: string): Promise<Refusal>
  close(): unknown
}

/** Opens connections to one database. */
export interface Connector {
  /** `signal` aborts when nobody waits for the connection any more. */
  connect(signal: AbortSignal): Promise<Connection>
  /** Takes the migration lock if it is free. Closing what it gives, or dying, frees the lock. */
  tryLock(signal: AbortSignal): Promise<Pick<Connection, 'close'> | undefined>
}

export interface ConnectorSettings extends Pick<DatabaseConnectionConfig, 'options'> {
  /** The connection's name, for errors. */
  readonly name: string
  /** The app's folder. */
  readonly basePath: string
}

/** A statement with no parameters. */
export function plain(sql: string): Statement {
  return { sql, parameters: [] }
}
