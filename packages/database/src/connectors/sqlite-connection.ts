import { setTimeout } from 'node:timers/promises'
import type Libsql from 'libsql'
import type { Refusal } from '../refusal.js'
import type { TransactionOptions } from '../transaction-options.js'
import { batches } from './batches.js'
import type { Connection, Result, Statement } from './connector.js'
import { busyError, isBusy } from './sqlite-busy.js'
import { sqliteRefusal } from './sqlite-refusal.js'
import { assertOneStatement, statementKind } from './sqlite-statement.js'
import { fromSqlite, toSqlite } from './sqlite-values.js'

const MAX_PAUSE_MS = 5

/**
 * libsql is synchronous, so SQLite's own wait for a lock would stop the event loop. This waits on
 * timers instead. A prepared statement that met a lock stays half run, and later commits on its
 * connection fail or are lost; so each write first takes the lock with `exec`, which leaves nothing.
 */
export class SqliteConnection implements Connection {
  lost = false
  readonly #handle: Libsql.Database
  readonly #name: string
  readonly #waitMs: number
  #metLock = false
  #readOnly = false

  constructor(handle: Libsql.Database, name: string, waitMs: number) {
    this.#handle = handle
    this.#name = name
    this.#waitMs = waitMs
  }

  get reusable(): boolean {
    return !this.lost && !this.#metLock && !this.#handle.inTransaction
  }

  async query({ sql, parameters }: Statement): Promise<Result> {
    assertOneStatement(sql)
    const values = parameters.map(toSqlite)
    let statement: Libsql.Statement | undefined
    const run = (): Result => execute((statement ??= this.#prepare(sql)), values)
    if (this.#db.inTransaction || statementKind(sql) !== 'write')
      return this.#patiently(run, () => (this.#metLock = true))

    await this.exec('begin immediate')
    try {
      const result = run()
      this.#db.exec('commit')
      return result
    } finally {
      this.#rollBack()
    }
  }

  async *stream(statement: Statement, size: number): AsyncGenerator<unknown[]> {
    const { sql, parameters } = statement
    if (statementKind(sql) !== 'read') return yield (await this.query(statement)).rows
    assertOneStatement(sql)
    const rows = this.#prepare(sql).iterate(parameters.map(toSqlite))
    for await (const batch of batches(rows, size)) yield batch.map(fromSqlite)
  }

  /** Runs a script, waiting for the lock if it needs it. */
  exec(script: string): Promise<unknown> {
    return this.#patiently(() => this.#db.exec(script))
  }

  // SQLite is always serializable. Locking at once means that no write fails half way for a lock.
  begin({ readOnly = false }: TransactionOptions): Promise<unknown> {
    this.#readOnly = readOnly
    return this.exec(readOnly ? 'pragma query_only = on; begin' : 'begin immediate')
  }

  async end(how: 'commit' | 'rollback'): Promise<void> {
    try {
      if (how === 'commit') await this.exec('commit')
    } finally {
      this.#rollBack()
    }
  }

  async explain(error: unknown): Promise<Refusal> {
    return sqliteRefusal(error)
  }

  close(): void {
    if (this.lost) return
    // The file is let go only when its statements are collected, so the lock must be freed first.
    this.#rollBack()
    this.lost = true
    if (!this.#handle.memory) this.#handle.close()
  }

  /** Most calls on a closed handle abort the process. */
  get #db(): Libsql.Database {
    if (this.lost) throw new Error('the connection is closed')
    return this.#handle
  }

  #prepare(sql: string): Libsql.Statement {
    return this.#db.prepare(sql).safeIntegers(true)
  }

  #rollBack(): void {
    if (this.lost) return
    if (this.#handle.inTransaction) this.#handle.exec('rollback')
    if (this.#readOnly) this.#handle.exec('pragma query_only = off')
    this.#readOnly = false
  }

  async #patiently<T>(attempt: () => T, onLock?: () => void): Promise<T> {
    const deadline = performance.now() + this.#waitMs
    for (;;) {
      try {
        return attempt()
      } catch (error) {
        if (!isBusy(error)) throw error
        onLock?.()
        if (performance.now() >= deadline) throw busyError(this.#name, error)
      }
      await setTimeout(Math.random() * MAX_PAUSE_MS)
      if (this.lost) throw new Error('the connection was closed while it waited for a lock')
    }
  }
}

function execute(statement: Libsql.Statement, values: unknown[]): Result {
  if (statement.reader) return { rows: statement.all(values).map(fromSqlite) }
  const { changes, lastInsertRowid } = statement.run(values)
  return { rows: [], insertId: BigInt(lastInsertRowid), numAffectedRows: BigInt(changes) }
}
