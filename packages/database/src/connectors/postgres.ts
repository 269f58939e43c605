import type pg from 'pg'
import type { Refusal } from '../refusal.js'
import { characteristics, type TransactionOptions } from '../transaction-options.js'
import {
  plain,
  type Connection,
  type Connector,
  type ConnectorSettings,
  type Result,
  type Statement,
} from './connector.js'
import { keepIf } from './keep-if.js'
import { loadDriver } from './load-driver.js'
import { postgresRefusal } from './postgres-refusal.js'

const COUNTED = new Set(['INSERT', 'UPDATE', 'DELETE', 'MERGE'])
// The server sends these just before it hangs up.
const FAREWELL = /^(57P0|25P03)/
const LOCK = plain("select 1 where pg_try_advisory_lock(x'74656e6f6e'::bigint)")

export function postgresConnector(url: URL, settings: ConnectorSettings): Connector {
  const { Client } = loadDriver<typeof pg>('postgres', settings)
  const connect = async (signal: AbortSignal): Promise<Connection> => {
    const client = new Client({ keepAlive: true, ...settings.options, connectionString: url.href })
    const connection = new PostgresConnection(client)
    const cut = (): void => void client.connection.stream.destroy()
    signal.addEventListener('abort', cut)
    try {
      await client.connect()
      return connection
    } catch (error) {
      cut()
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
      if (FAREWELL.test((error as pg.DatabaseError).code ?? '')) this.lost = true
      throw error
    }
  }

  async *stream({ sql, parameters }: Statement, size: number): AsyncGenerator<unknown[]> {
    await this.begin({})
    await this.query({ sql: `declare tenon no scroll cursor for ${sql}`, parameters })
    for (;;) {
      const { rows } = await this.query(plain(`fetch ${size} from tenon`))
      if (rows.length === 0) break
      yield rows
    }
    await this.end('commit')
  }

  begin(options: TransactionOptions): Promise<unknown> {
    return this.query(plain(`begin ${characteristics(options)}`))
  }

  end(how: 'commit' | 'rollback'): Promise<unknown> {
    return this.query(plain(how))
  }

  async explain(error: unknown): Promise<Refusal> {
    return postgresRefusal(error)
  }

  close(): void {
    this.lost = true
    // `end` says goodbye and waits for the answer, which a frozen server never gives.
    void this.#client.end()
    this.#client.connection.stream.destroy()
  }
}
