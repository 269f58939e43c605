import { mkdirSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { messageOf, TenonError } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'
import type Libsql from 'libsql'
import { kindOf, type ErrorDetails, type FailureCodes } from '../query-error.js'
import { assertOneStatement, statementKind } from '../sql-text.js'
import type { TransactionOptions } from '../transaction.js'
import {
  assertParameterCount,
  batches,
  jsonAsText,
  loadDriver,
  rawStatement,
  type Connection,
  type Driver,
  type DriverSettings,
  type Result,
  type Statement,
} from './driver.js'

const MAX_PARAMETERS = 32_766

const CURRENT_TIMESTAMP_COLUMNS = `select t.name || '.' || c.name as name
  from sqlite_master t, pragma_table_info(t.name) c
  where t.type = 'table' and t.sql not like 'create virtual%'
    and (ltrim(c.dflt_value, '( ') like 'current_timestamp%' or ltrim(c.dflt_value, '( ') like 'datetime(%')`

export function sqliteDriver(path: string, settings: DriverSettings, waitMs: number): Driver {
  const Database = loadDriver<typeof Libsql>('sqlite', settings)
  const { name, basePath, options } = settings
  if (path === ':memory:') return memoryDriver(new Database(path, options), name)

  const file = resolve(basePath, path)
  /** Opens a file and runs a script on it. If that fails, the file is closed again. */
  const open = async (target: string, busyWaitMs: number, script: string): Promise<Connection> => {
    mkdirSync(dirname(target), { recursive: true })
    const connection = new SqliteConnection(new Database(target, options), name, busyWaitMs)
    try {
      await connection.exec(script)
      return connection
    } catch (error) {
      connection.close()
      throw error
    }
  }
  return {
    // With a write-ahead log, readers and the writer never wait for each other.
    connect: () => open(file, waitMs, 'pragma journal_mode = wal; pragma foreign_keys = on'),
    // The lock is on a separate file, because the database's own is released between migrations.
    tryLockFile: () => open(`${file}-migrate`, 0, 'begin immediate').catch(ignoreBusy),
  }
}

/** A warning of the columns whose default is a time in SQLite's own format, if there are any. */
export async function timeDefaultsWarning(
  connection: Connection,
  database: string,
): Promise<string | undefined> {
  const { rows } = await connection.query(rawStatement(CURRENT_TIMESTAMP_COLUMNS))
  const columns = (rows as { name: string }[]).map((row) => row.name).join(', ')
  if (columns === '') return undefined
  return (
    `In the database "${database}", the default of ${columns} is SQLite's current_timestamp, whose text ` +
    'differs from that of a Date: the two sort apart, and `new Date(text)` takes it for local time. ' +
    'In a migration, make db.now the default and convert the rows: see "Time zones" in the manual.'
  )
}

function ignoreBusy(error: unknown): undefined {
  if (error instanceof TenonError && error.code === 'TENON_DATABASE_BUSY') return undefined
  throw error
}

/** The data lives in the handle, so one handle outlasts the connections that take turns on it. */
function memoryDriver(handle: Libsql.Database, name: string): Driver {
  let locked = false
  return {
    connect: async () => new SqliteConnection(handle, name, 0),
    async tryLockFile() {
      if (locked) return undefined
      locked = true
      return { close: () => (locked = false) }
    },
  }
}

const MAX_PAUSE_MS = 5

/**
 * libsql is synchronous, so SQLite's own wait for a lock would stop the event loop. This waits on
 * timers instead. libsql does not reset a prepared statement after SQLITE_BUSY, and later commits on
 * its connection then fail or are lost. So each write first takes the lock with `exec`, which is safe.
 */
class SqliteConnection implements Connection {
  lost = false
  readonly #handle: Libsql.Database
  readonly #name: string
  readonly #waitMs: number
  #wasBusy = false
  #readOnly = false

  constructor(handle: Libsql.Database, name: string, waitMs: number) {
    this.#handle = handle
    this.#name = name
    this.#waitMs = waitMs
  }

  get reusable(): boolean {
    return !this.lost && !this.#wasBusy && !this.#handle.inTransaction
  }

  async query({ sql, parameters }: Statement): Promise<Result> {
    assertOneStatement(sql)
    assertParameterCount({ sql, parameters }, MAX_PARAMETERS)
    const values = parameters.map(toSqlite)
    let statement: Libsql.Statement | undefined
    const run = (): Result => execute((statement ??= this.#prepare(sql)), values)
    if (this.#db.inTransaction || statementKind(sql) !== 'write')
      return this.#retryWhileBusy(run, () => (this.#wasBusy = true))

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
    assertParameterCount({ sql, parameters }, MAX_PARAMETERS)
    const rows = this.#prepare(sql).iterate(parameters.map(toSqlite))
    for await (const batch of batches(rows, size)) yield batch.map(fromSqlite)
  }

  /** Runs a script, waiting for the lock if it needs it. */
  exec(script: string): Promise<unknown> {
    return this.#retryWhileBusy(() => this.#db.exec(script))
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

  async describeError(error: unknown): Promise<ErrorDetails> {
    return describeSqliteError(error)
  }

  close(): void {
    if (this.lost) return
    // libsql closes the file only once its statements are garbage-collected, so unlock it first.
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

  async #retryWhileBusy<T>(attempt: () => T, onBusy?: () => void): Promise<T> {
    const deadline = performance.now() + this.#waitMs
    for (;;) {
      try {
        return attempt()
      } catch (error) {
        if (!isBusy(error)) throw error
        onBusy?.()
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

const UNSTORABLE: Readonly<Record<string, string>> = {
  string: 'text with a NUL character',
  bigint: 'a bigint beyond 64 bits',
}

/**
 * Converts a parameter for libsql, which aborts the process on a boolean, binds every number as
 * REAL, stores NaN as NULL, and reads text only up to a NUL.
 */
function toSqlite(parameter: unknown, index: number): unknown {
  const value = jsonAsText(parameter)
  if (value == null) return null
  if (typeof value === 'string' && !value.includes('\0')) return value
  if (typeof value === 'boolean' || Number.isSafeInteger(value)) return BigInt(value as number)
  if (typeof value === 'number' && !Number.isNaN(value)) return value
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value) return value
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString()
  if (value instanceof Uint8Array) return value
  const actual = UNSTORABLE[typeof value] ?? describeValue(value)
  throw new TenonError(
    'TENON_INVALID_QUERY',
    `SQLite cannot store parameter ${index + 1}, which is ${actual}`,
    { hint: 'Give text, a number, a 64-bit bigint, a boolean, a valid Date, bytes, JSON or null.' },
  )
}

/** Converts a row in place: integers stay bigint only where a number would lose digits. */
function fromSqlite(row: unknown): unknown {
  const columns = row as Record<string, unknown>
  for (const name in columns) {
    const value = columns[name]
    if (value instanceof ArrayBuffer) columns[name] = Buffer.from(value)
    else if (typeof value === 'bigint' && Number.isSafeInteger(Number(value)))
      columns[name] = Number(value)
  }
  return row
}

const CODES: FailureCodes = {
  unique: ['SQLITE_CONSTRAINT_UNIQUE', 'SQLITE_CONSTRAINT_PRIMARYKEY', 'SQLITE_CONSTRAINT_ROWID'],
  'not-null': ['SQLITE_CONSTRAINT_NOTNULL'],
  check: ['SQLITE_CONSTRAINT_CHECK'],
}

function describeSqliteError(error: unknown): ErrorDetails {
  const message = messageOf(error)
  // Matched by message, because `on delete restrict` reports a trigger's error code.
  if (message === 'FOREIGN KEY constraint failed') return { kind: 'foreign-key' }
  if (/^no such (table|column)|has no column named/.test(message))
    return { kind: 'other', missing: true }
  const kind = kindOf((Object(error) as { code?: unknown }).code, CODES)
  const [, subject] = /constraint failed: (.+)/s.exec(message) ?? []
  if (kind === 'other' || subject === undefined) return { kind }
  // A check with no name is given as its expression.
  if (kind === 'check') return { kind, constraint: /^\w+$/.exec(subject)?.[0] }
  const [, index] = /^index '(.+)'$/s.exec(subject) ?? []
  if (index !== undefined) return { kind, constraint: index.replaceAll("''", "'") }
  return { kind, columns: subject.split(', ').map((name) => name.slice(name.indexOf('.') + 1)) }
}

function isBusy(error: unknown): boolean {
  return String((error as { code?: unknown }).code).startsWith('SQLITE_BUSY')
}

export function busyError(name: string, cause: unknown): TenonError {
  return new TenonError('TENON_DATABASE_BUSY', `the database "${name}" stayed locked by a writer`, {
    details: ['SQLite has one writer at a time, and an open transaction is one.'],
    hint: 'Keep transactions short, await no outside write within one, or raise pool.waitTimeout.',
    cause,
  })
}
