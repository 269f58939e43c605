import type pg from 'pg'
import { kindOf, type ErrorDetails, type FailureCodes } from '../query-error.js'
import type { TransactionOptions } from '../transaction.js'
import {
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

const COUNTED = new Set(['INSERT', 'UPDATE', 'DELETE', 'MERGE'])
// The server closes the connection after an error with one of these codes.
const FATAL_CODES = /^(57P0|25P03)/
const LOCK = rawStatement("select 1 where pg_try_advisory_lock(x'74656e6f6e'::bigint)")

export function postgresDriver(url: URL, settings: DriverSettings): Driver {
  const { Client } = loadDriver<typeof pg>('postgres', settings)
  const connect = async (signal: AbortSignal): Promise<Connection> => {
    const client = new Client({ keepAlive: true, ...settings.options, connectionString: url.href })
    const connection = new PostgresConnection(client)
    const destroy = (): void => void client.connection.stream.destroy()
    signal.addEventListener('abort', destroy)
    try {
      await client.connect()
      return connection
    } catch (error) {
      destroy()
      throw error
    }
  }
  return {
    connect,
    tryLock: async (signal) =>
      keepIf(await connect(signal), async (it) => (await it.query(LOCK)).rows.length > 0),
  }
}

class PostgresConnection implements Connection {
  lost = false
  readonly #client: pg.Client

  constructor(client: pg.Client) {
    this.#client = client
    client.on('error', () => (this.lost = true))
  }

  get reusable(): boolean {
    return !this.lost && this.#client.getTransactionStatus() === 'I'
  }

  async query({ sql, parameters }: Statement): Promise<Result> {
    try {
      const results = await this.#client.query(sql, parameters as unknown[])
      // A script of several statements gives a list.
      const { command, rowCount, rows } = [results].flat().at(-1)!
      return COUNTED.has(command) ? { rows, numAffectedRows: BigInt(rowCount ?? 0) } : { rows }
    } catch (error) {
      if (FATAL_CODES.test((error as pg.DatabaseError).code ?? '')) this.lost = true
      throw error
    }
  }

  async *stream({ sql, parameters }: Statement, size: number): AsyncGenerator<unknown[]> {
    await this.begin({})
    await this.query({ sql: `declare tenon no scroll cursor for ${sql}`, parameters })
    for (;;) {
      const { rows } = await this.query(rawStatement(`fetch ${size} from tenon`))
      if (rows.length === 0) break
      yield rows
    }
    await this.end('commit')
  }

  begin(options: TransactionOptions): Promise<unknown> {
    return this.query(rawStatement(`begin ${transactionModes(options)}`))
  }

  end(how: 'commit' | 'rollback'): Promise<unknown> {
    return this.query(rawStatement(how))
  }

  async describeError(error: unknown): Promise<ErrorDetails> {
    return describePostgresError(error)
  }

  close(): void {
    this.lost = true
    // `end` waits for the server to close the socket, which a frozen server never does.
    void this.#client.end()
    this.#client.connection.stream.destroy()
  }
}

const CODES: FailureCodes = {
  unique: ['23505'],
  'foreign-key': ['23503', '23001'],
  'not-null': ['23502'],
  check: ['23514'],
  conflict: ['40001', '40P01'],
}

// `Key (a, "B")=(1, 2) …`, in whatever language. An expression has brackets, and so does not match.
const KEY = /^[^(]*\(((?:"[^"]*"|[^()"])+)\)=\(/
const COLUMN = /"((?:[^"]|"")+)"|[^, ][^,]*/g

function describePostgresError(error: unknown): ErrorDetails {
  const { code, constraint, column, detail = '' } = Object(error) as Partial<pg.DatabaseError>
  const kind = kindOf(code, CODES)
  if (kind === 'not-null') return { kind, columns: column === undefined ? [] : [column] }
  if (kind === 'check') return { kind, constraint }
  const names = [...(KEY.exec(detail)?.[1] ?? '').matchAll(COLUMN)]
  const columns = names.map(([bare, quoted]) => quoted?.replaceAll('""', '"') ?? bare)
  return constraint === undefined ? { kind } : { kind, constraint, columns }
}
