import { assertShape, shape } from '@tenonjs/support'
import type {
  CompiledQuery,
  DatabaseConnection,
  Driver,
  Kysely,
  QueryResult,
  TransactionSettings,
} from 'kysely'
import type { ConnectionPool, LeasedConnection } from './connection-pool.js'
import type { DatabaseConnectionConfig } from './database-config.js'
import type { Result } from './drivers/driver.js'
import { loadKysely } from './load-kysely.js'
import { callSites, compilerClass } from './query-compiler.js'
import { withCallSite } from './query-error.js'
import { isSelect } from './sql-text.js'
import {
  Transaction,
  transactionShape,
  type TimeLimits,
  type TransactionOptions,
  type TransactionResolver,
} from './transaction.js'

const CLASS_PREFIXES = { postgres: 'Postgres', mysql: 'Mysql', sqlite: 'Sqlite' } as const

interface KyselyOptions extends Pick<DatabaseConnectionConfig, 'plugins' | 'log'> {
  /** Runs every query on this connection, which the caller releases. */
  readonly connection?: LeasedConnection | undefined
}

/** A Kysely instance whose queries run in the transaction that `resolver` finds, if any. */
export function createKysely<T>(
  pool: ConnectionPool,
  resolver: TransactionResolver,
  limits: TimeLimits,
  { plugins = [], log, connection }: KyselyOptions = {},
): Kysely<T> {
  const kysely = loadKysely()
  const prefix = CLASS_PREFIXES[pool.dialect]
  const QueryCompiler = compilerClass(kysely[`${prefix}QueryCompiler`], pool.dialect)
  const driver: Driver = {
    init: async () => {},
    acquireConnection: async () => new KyselyConnection(pool, resolver, limits, connection),
    beginTransaction: (connection: KyselyConnection, settings) => connection.begin(settings),
    commitTransaction: (connection: KyselyConnection) => connection.end(true),
    rollbackTransaction: (connection: KyselyConnection) => connection.end(false),
    releaseConnection: async (connection: KyselyConnection) => connection.release(),
    destroy: () => pool.close(),
  }
  return new kysely.Kysely<T>({
    plugins: [...plugins],
    log,
    dialect: {
      createDriver: () => driver,
      createAdapter: () => new kysely[`${prefix}Adapter`](),
      createQueryCompiler: () => new QueryCompiler(),
      createIntrospector: (db) => new kysely[`${prefix}Introspector`](db),
    },
  })
}

/** A transaction that was begun through Kysely's own API. */
interface KyselyTransaction {
  readonly transaction: Transaction
  end(commit: boolean): unknown
}

function joinOuter(transaction: Transaction, options: TransactionOptions): KyselyTransaction {
  let end!: KyselyTransaction['end']
  const ended = new Promise<void>((resolve, reject) => {
    end = (commit) => (commit ? resolve() : reject(new Error('a nested transaction rolled back')))
  })
  // The outer transaction reports the failure, when it refuses to commit.
  transaction.join(() => ended, options).catch(() => {})
  return { transaction, end }
}

/**
 * The connection that Kysely sees. Each query runs in the current transaction if there is one, and
 * otherwise on a connection that is leased at the first query and kept until Kysely releases it.
 */
class KyselyConnection implements DatabaseConnection {
  readonly #pool: ConnectionPool
  readonly #resolver: TransactionResolver
  readonly #limits: TimeLimits
  /** The connection was given by the caller, who releases it. */
  readonly #pinned: boolean
  #leased: LeasedConnection | undefined
  #transaction: KyselyTransaction | undefined

  constructor(
    pool: ConnectionPool,
    resolver: TransactionResolver,
    limits: TimeLimits,
    connection: LeasedConnection | undefined,
  ) {
    this.#pinned = connection !== undefined
    this.#leased = connection
    this.#pool = pool
    this.#resolver = resolver
    this.#limits = limits
  }

  executeQuery<R>(query: CompiledQuery): Promise<QueryResult<R>> {
    return this.#resolve(async (transaction): Promise<Result> => {
      if (transaction) return transaction.query(query)
      this.#leased ??= await this.#pool.acquire(this.#pool.isRead(query.sql))
      return this.#leased.query(query, this.#limits.queryMs)
    }).catch((error: unknown) => {
      throw withCallSite(error, callSites.get(query))
    }) as Promise<QueryResult<R>>
  }

  async *streamQuery<R>(query: CompiledQuery, size = 100): AsyncGenerator<QueryResult<R>> {
    assertShape(shape.integer({ min: 1 }), size, 'chunk size')
    // An open stream blocks its connection, so on a shared one all rows are fetched at once.
    const shared = await this.#resolve(async (transaction) => transaction ?? this.#leased)
    if (shared || !this.#pool.canStream || !isSelect(query.sql))
      return yield await this.executeQuery<R>(query)
    let leased: LeasedConnection | undefined
    try {
      leased = await this.#pool.acquireForRequest(this.#pool.isRead(query.sql))
      yield* leased.stream(query, size, this.#limits.queryMs) as AsyncGenerator<QueryResult<R>>
    } catch (error) {
      throw withCallSite(error, callSites.get(query))
    } finally {
      leased?.release()
    }
  }

  async begin({ isolationLevel, accessMode }: TransactionSettings): Promise<void> {
    const options = { isolationLevel, readOnly: accessMode === 'read only' } as TransactionOptions
    assertShape(transactionShape, options, 'transaction options')
    this.#transaction = await this.#resolver(async (outer) => {
      if (outer) return joinOuter(outer, options)
      this.#leased ??= await this.#pool.acquire(options.readOnly === true)
      const transaction = await Transaction.begin(this.#leased, options, this.#limits)
      return {
        transaction,
        end: (commit) => (commit ? transaction.commit() : transaction.rollBack()),
      }
    })
  }

  async end(commit: boolean): Promise<void> {
    await this.#transaction?.end(commit)
    this.#transaction = undefined
  }

  release(): void {
    if (!this.#pinned) this.#leased?.release()
  }

  #resolve<T>(next: (transaction: Transaction | undefined) => Promise<T>): Promise<T> {
    return this.#transaction ? next(this.#transaction.transaction) : this.#resolver(next)
  }
}
