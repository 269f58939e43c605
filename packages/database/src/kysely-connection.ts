import { assertShape, shape } from '@tenonjs/support'
import type { CompiledQuery, DatabaseConnection, QueryResult, TransactionSettings } from 'kysely'
import type { Connections } from './connections.js'
import type { Result } from './connectors/connector.js'
import type { HeldConnection } from './held-connection.js'
import type { Route } from './route.js'
import { transactionShape, type TransactionOptions } from './transaction-options.js'
import { Transaction, type TimeLimits } from './transaction.js'

/** A transaction that was begun through Kysely's own API. */
interface Begun {
  readonly transaction: Transaction
  end(commit: boolean): unknown
}

function joined(transaction: Transaction, options: TransactionOptions): Begun {
  let end!: Begun['end']
  const ended = new Promise<void>((resolve, reject) => {
    end = (commit) => (commit ? resolve() : reject(new Error('a nested transaction rolled back')))
  })
  // The outer transaction reports the failure, when it refuses to commit.
  transaction.join(() => ended, options).catch(() => {})
  return { transaction, end }
}

/**
 * What Kysely takes for a connection. Each query goes to the transaction that its route names, or
 * else to a connection that is leased for the first query and kept until Kysely lets go.
 */
export class KyselyConnection implements DatabaseConnection {
  readonly #connections: Connections
  readonly #route: Route
  readonly #limits: TimeLimits
  #held: HeldConnection | undefined
  #own: Begun | undefined

  constructor(connections: Connections, route: Route, limits: TimeLimits) {
    this.#connections = connections
    this.#route = route
    this.#limits = limits
  }

  executeQuery<R>(query: CompiledQuery): Promise<QueryResult<R>> {
    return this.#within(async (transaction): Promise<Result> => {
      if (transaction) return transaction.query(query)
      this.#held ??= await this.#connections.hold(this.#connections.reads(query.sql))
      return this.#held.query(query, this.#limits.queryMs)
    }) as Promise<QueryResult<R>>
  }

  async *streamQuery<R>(query: CompiledQuery, size = 100): AsyncGenerator<QueryResult<R>> {
    assertShape(shape.integer({ min: 1 }), size, 'chunk size')
    // An open stream takes its connection over, so where others need it the rows come at once.
    const shared = await this.#within(async (transaction) => transaction ?? this.#held)
    if (shared || !this.#connections.canStream) return yield await this.executeQuery<R>(query)
    const held = await this.#connections.holdForRequest(this.#connections.reads(query.sql))
    try {
      yield* held.stream(query, size, this.#limits.queryMs) as AsyncGenerator<QueryResult<R>>
    } finally {
      held.release()
    }
  }

  async begin({ isolationLevel, accessMode }: TransactionSettings): Promise<void> {
    const options = { isolationLevel, readOnly: accessMode === 'read only' } as TransactionOptions
    assertShape(transactionShape, options, 'transaction options')
    this.#own = await this.#route(async (outer) => {
      if (outer) return joined(outer, options)
      this.#held ??= await this.#connections.hold(options.readOnly === true)
      const transaction = await Transaction.begin(this.#held, options, this.#limits)
      return {
        transaction,
        end: (commit) => (commit ? transaction.commit() : transaction.rollBack()),
      }
    })
  }

  async end(commit: boolean): Promise<void> {
    await this.#own?.end(commit)
    this.#own = undefined
  }

  release(): void {
    this.#held?.release()
  }

  #within<T>(next: (transaction: Transaction | undefined) => Promise<T>): Promise<T> {
    return this.#own ? next(this.#own.transaction) : this.#route(next)
  }
}
