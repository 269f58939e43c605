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
import {
  Transaction,
  transactionShape,
  type TimeLimits,
  type TransactionOptions,
  type TransactionResolver,
} from './transaction.js'

const CLASS_PREFIXES = { postgres: 'Postgres', mysql: 'Mysql', sqlite: 'Sqlite' } as const

/** A Kysely instance whose queries run in the transaction that `resolver` finds, if any. */
export function createKysely<T>(
  pool: ConnectionPool,
  resolver: TransactionResolver,
  limits: TimeLimits,
  { plugins = [], log }: Pick<DatabaseConnectionConfig, 'plugins' | 'log'> = {},
): Kysely<T> {
  const kysely = loadKysely()
  const prefix = CLASS_PREFIXES[pool.dialect]
  const driver: Driver = {
    init: async () => {},
    acquireConnection: async () => new KyselyConnection(pool, resolver, limits),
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
      createQueryCompiler: () => new kysely[`${prefix}QueryCompiler`](),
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
export class KyselyConnection implements DatabaseConnection {
  readonly #pool: ConnectionPool
  readonly #resolver: TransactionResolver
  readonly #limits: TimeLimits
  #leased: LeasedConnection | undefined
  #transaction: KyselyTransaction | undefined

  constructor(pool: ConnectionPool, resolver: TransactionResolver, limits: TimeLimits) {
    this.#pool = pool
    this.#resolver = resolver
    this.#limits = limits
  }

  executeQuery<R>(query: CompiledQuery): Promise<QueryResult<R>> {
    return this.#resolve(async (transaction): Promise<Result> => {
      if (transaction) return transaction.query(query)
      this.#leased ??= await this.#pool.acquire(this.#pool.isRead(query.sql))
      return this.#leased.query(query, this.#limits.queryMs)
    }) as Promise<QueryResult<R>>
  }

  async *streamQuery<R>(query: CompiledQuery, size = 100): AsyncGenerator<QueryResult<R>> {
    assertShape(shape.integer({ min: 1 }), size, 'chunk size')
    // An open stream blocks its connection, so on a shared one all rows are fetched at once.
    const shared = await this.#resolve(async (transaction) => transaction ?? this.#leased)
    if (shared || !this.#pool.canStream) return yield await this.executeQuery<R>(query)
    const leased = await this.#pool.acquireForRequest(this.#pool.isRead(query.sql))
    try {
      yield* leased.stream(query, size, this.#limits.queryMs) as AsyncGenerator<QueryResult<R>>
    } finally {
      leased.release()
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
    this.#leased?.release()
  }

  #resolve<T>(next: (transaction: Transaction | undefined) => Promise<T>): Promise<T> {
    return this.#transaction ? next(this.#transaction.transaction) : this.#resolver(next)
  }
}
