import { once } from 'node:events'
import type { Socket } from 'node:net'
import type * as mysql from 'mysql2'
import type { ErrorDetails } from '../query-error.js'
import type { TransactionOptions } from '../transaction.js'
import {
  batches,
  jsonAsText,
  keepIf,
  loadDriver,
  rawStatement,
  transactionModes,
  type Connection,
  type Driver,
  type DriverSettings,
  type Result,
  type Statement,
} from './driver.js'
import { describeMysqlError } from './mysql-errors.js'

const IN_TRANSACTION = 1
// Lock names hold for the whole server, and have 64 characters at most.
const LOCK = rawStatement(
  "select 1 from dual where get_lock(left(concat('tenon:', database()), 64), 0)",
)
// The driver escapes parameters with backslashes, so the server has to read them as escapes.
const ESCAPES = "set sql_mode = replace(@@sql_mode, 'NO_BACKSLASH_ESCAPES', '')"

export function mysqlDriver(url: URL, settings: DriverSettings): Driver {
  const { createConnection } = loadDriver<typeof mysql>('mysql', settings)
  const inUtc = settings.options?.timezone === undefined && !url.searchParams.has('timezone')
  const { uri, ...tls } = readSslMode(url)
  const connect = async (signal: AbortSignal): Promise<Connection> => {
    const client = createConnection({
      ...(inUtc && { timezone: 'Z' }),
      supportBigNumbers: true,
      // Otherwise an object turns into `key` = value, which is SQL and no longer a parameter.
      stringifyObjects: true,
      connectTimeout: 0,
      ...tls,
      ...settings.options,
      uri,
    })
    const connection = new MysqlConnection(client)
    try {
      signal.addEventListener('abort', () => connection.close())
      await once(client, 'connect', { signal })
      await connection.query(rawStatement(inUtc ? `${ESCAPES}, time_zone = '+00:00'` : ESCAPES))
      return connection
    } catch (error) {
      connection.close()
      throw error
    }
  }
  return {
    connect,
    tryLock: async (signal) =>
      keepIf(await connect(signal), async (it) => (await it.query(LOCK)).rows.length > 0),
  }
}

/** Hosting providers write `?ssl-mode=REQUIRED`, which the driver would skip, and connect in clear. */
function readSslMode(given: URL): mysql.ConnectionOptions {
  const url = new URL(given)
  const mode = url.searchParams.get('ssl-mode') ?? url.searchParams.get('sslmode') ?? 'disabled'
  url.searchParams.delete('ssl-mode')
  url.searchParams.delete('sslmode')
  if (/^(disable|prefer)/i.test(mode)) return { uri: url.href }
  const rejectUnauthorized = !/^require/i.test(mode)
  const verifyIdentity = rejectUnauthorized && !/^verify.ca$/i.test(mode)
  return { uri: url.href, ssl: { rejectUnauthorized, verifyIdentity } }
}

class MysqlConnection implements Connection {
  lost = false
  readonly #client: mysql.Connection
  #status = 0

  constructor(client: mysql.Connection) {
    this.#client = client
    client.on('error', () => (this.lost = true))
  }

  get reusable(): boolean {
    return !this.lost && !(this.#status & IN_TRANSACTION)
  }

  query({ sql, parameters }: Statement): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#client.query(sql, parameters.map(jsonAsText), (error, result) => {
        if (error) reject(this.#failed(error))
        else resolve(Array.isArray(result) ? { rows: result } : this.#changed(result))
      })
    })
  }

  async *stream({ sql, parameters }: Statement, size: number): AsyncGenerator<unknown[]> {
    const rows = this.#client.query(sql, parameters.map(jsonAsText)).stream()
    // The driver does not tell a stream that its connection has died.
    const cut = (error: Error): void => void rows.destroy(error)
    this.#client.on('error', cut)
    try {
      yield* batches(rows, size)
    } catch (error) {
      throw this.#failed(error as mysql.QueryError)
    } finally {
      this.#client.off('error', cut)
    }
  }

  async begin(options: TransactionOptions): Promise<unknown> {
    const wanted = transactionModes(options)
    if (wanted) await this.query(rawStatement(`set transaction ${wanted}`))
    return this.query(rawStatement('begin'))
  }

  end(how: 'commit' | 'rollback'): Promise<unknown> {
    return this.query(rawStatement(how))
  }

  describeError(error: unknown, sql: string): Promise<ErrorDetails> {
    return describeMysqlError(error, sql, this)
  }

  close(): void {
    this.lost = true
    // QUIT keeps "Aborted connection" out of the server's log. A frozen server would never answer it.
    this.#client.end(() => {})
    ;(this.#client as unknown as { stream: Socket }).stream.destroy()
  }

  #changed(
    header: Pick<
      mysql.ResultSetHeader,
      'insertId' | 'affectedRows' | 'changedRows' | 'serverStatus'
    >,
  ): Result {
    this.#status = header.serverStatus
    return {
      rows: [],
      insertId: BigInt(header.insertId) || undefined,
      numAffectedRows: BigInt(header.affectedRows),
      numChangedRows: BigInt(header.changedRows),
    }
  }

  #failed(error: mysql.QueryError & { sql?: string }): Error {
    if (error.fatal) this.lost = true
    // This copy of the statement has the parameters filled in, and errors end up in logs.
    delete error.sql
    return error
  }
}
