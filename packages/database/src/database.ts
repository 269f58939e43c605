import { Context } from '@tenonjs/context'
import {
  markAbstract,
  messageOf,
  OpenTransaction,
  sanitizeError,
  TenonError,
  token,
  type TypedToken,
} from '@tenonjs/contracts'
import { assertShape, parseDuration, shape } from '@tenonjs/support'
import type { CompiledQuery, Kysely, QueryResult } from 'kysely'
import { ConnectionPool, type DatabaseOptions } from './connection-pool.js'
import { createKysely } from './kysely-dialect.js'
import { connectionShape, settingsOf, type DatabaseConnectionConfig } from './database-config.js'
import type { Dialect } from './database-url.js'
import { Queries } from './queries.js'
import { callSites } from './query-compiler.js'
import { captureCallSite, withCallSite } from './query-error.js'
import {
  resolverFor,
  resolveTransaction,
  Transaction,
  TransactionHooks,
  transactionShape,
  type TimeLimits,
  type TransactionOptions,
  type TransactionResolver,
} from './transaction.js'

/**
 * The tables of a `Database` that has no type argument. Add yours:
 *
 * @example declare module '@tenonjs/database' { interface Tables { users: UsersTable } }
 */
export interface Tables {}

// `container.get(Database)` gives `Database<unknown>`, which stands for the app's `Tables`.
type TablesOf<T> = unknown extends T ? Tables : T

/** The key of a database's connection pool, for use within this package. */
export const POOL: unique symbol = Symbol('pool')

const CURRENT_TRANSACTION: unique symbol = Symbol('current transaction')
const TRANSACTION_KEY: unique symbol = Symbol('transaction key')

/** Runs `undo` if what the calling code has written so far is rolled back. */
export function onRollback<T>(database: Database<T>, undo: () => void): void {
  database[CURRENT_TRANSACTION]?.undo.push(undo)
}

/** Whether the calling code has a transaction of this database, be it open or ended. */
export function hasTransaction<T>(database: Database<T>): boolean {
  return Context.has(database[TRANSACTION_KEY])
}

/** One database: Kysely's query builders, and transactions that follow the calling code. */
export class Database<T = unknown> extends Queries<TablesOf<T>> implements AsyncDisposable {
  readonly name: string
  /** MariaDB counts as `'mysql'`. */
  readonly dialect: Dialect
  readonly [POOL]: ConnectionPool
  readonly [TRANSACTION_KEY]: TypedToken<Transaction> = token('Transaction')
  readonly #config: DatabaseConnectionConfig
  readonly #logger: DatabaseOptions['logger']
  readonly #limits: TimeLimits
  readonly #resolver: TransactionResolver = (next) =>
    resolveTransaction(Context.get(this[TRANSACTION_KEY]), next)
  #kysely: Kysely<TablesOf<T>> | undefined

  /** Nothing is loaded or connected until the first query. */
  constructor(config: DatabaseConnectionConfig | string, options: DatabaseOptions = {}) {
    super()
    assertShape(connectionShape, config, 'database settings')
    this.#config = settingsOf(config)
    this[POOL] = new ConnectionPool(this.#config, options)
    this.name = this[POOL].name
    this.dialect = this[POOL].dialect
    this.#logger = options.logger
    this.#limits = {
      queryMs: parseDuration(this.#config.queryTimeout ?? '30s'),
      transactionMs: parseDuration(this.#config.transactionTimeout ?? '60s'),
    }
  }

  get kysely(): Kysely<TablesOf<T>> {
    return (this.#kysely ??= this.#createKysely(this.#resolver))
  }

  /** Runs a builder's query, or one that was compiled before, which is the quicker way to repeat it. */
  readonly executeQuery: Kysely<TablesOf<T>>['executeQuery'] = (query, id) => {
    const { plugins = [], log } = this.#config
    if (!('compile' in query)) {
      if (plugins.length === 0 && log === undefined) return this.#execute(query)
      if (!callSites.has(query)) callSites.set(query, captureCallSite())
    }
    return this.kysely.executeQuery(query, id)
  }

  /** Whether the calling code is in an open transaction of this database. */
  get inTransaction(): boolean {
    return this[CURRENT_TRANSACTION] !== undefined
  }

  get [CURRENT_TRANSACTION](): Transaction | undefined {
    let transaction = Context.get(this[TRANSACTION_KEY])
    while (transaction?.state === 'committed') transaction = transaction.parent
    return transaction?.state === 'open' ? transaction : undefined
  }

  /**
   * Runs `work` in a transaction, which commits when it resolves and rolls back when it throws.
   * Every query that it makes on this database joins, as does a nested `transaction`.
   */
  async transaction<R>(
    work: (transaction: Kysely<TablesOf<T>>) => R,
    options: TransactionOptions = {},
  ): Promise<Awaited<R>> {
    assertShape(shape.function(), work, 'work for transaction()')
    assertShape(transactionShape, options, 'transaction options')
    const site = captureCallSite()
    const thrownByWork = new Set<unknown>()
    const enter = async (transaction: Transaction): Promise<Awaited<R>> => {
      try {
        return await Context.with(this[TRANSACTION_KEY], transaction, () =>
          work(this.#createKysely(resolverFor(transaction, this.#resolver))),
        )
      } catch (error) {
        thrownByWork.add(error)
        throw error
      }
    }
    try {
      return await this.#resolver(async (outer) => {
        if (!outer) return this.#outermost(enter, options)
        if (!options.savepoint) return outer.join(() => enter(outer), options)
        return complete(await outer.savepoint(options), enter)
      })
    } catch (error) {
      // A failure to begin or to commit, or a timeout, has none of the app's frames.
      throw thrownByWork.has(error) ? error : withCallSite(error, site)
    }
  }

  /**
   * Runs `work` once the current transaction has committed, never if it rolls back, and at once
   * outside any. A failure of `work` is logged and not thrown, as the data is saved by then.
   */
  async afterCommit(work: () => unknown): Promise<void> {
    assertShape(shape.function(), work, 'work for afterCommit()')
    await this.#resolver(async (transaction) => {
      if (transaction) transaction.afterCommit.push(work)
      else await this.#runLogged(work)
    })
  }

  /** Runs `work` outside the current transaction: what it writes stays after a rollback. */
  async withoutTransaction<R>(work: () => R): Promise<Awaited<R>> {
    if (!Context.has(this[TRANSACTION_KEY])) return await work()
    const others = TransactionHooks.outside(this, Context.get(OpenTransaction))
    return await Context.with(OpenTransaction, others, () =>
      Context.with(this[TRANSACTION_KEY], undefined, work),
    )
  }

  /** What would keep every query from running, found without connecting: a missing driver. */
  problems(): TenonError[] {
    return this[POOL].problems()
  }

  /** Closes the connections, once those in use are back or `pool.closeTimeout` has passed. */
  close(): Promise<void> {
    return this[POOL].close()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  async #execute<R>(query: CompiledQuery<R>): Promise<QueryResult<R>> {
    try {
      return (await this.#resolver((transaction) =>
        transaction ? transaction.query(query) : this[POOL].query(query, this.#limits.queryMs),
      )) as QueryResult<R>
    } catch (error) {
      // A query compiled without a call site gets the async stack of the code that awaits it.
      throw withCallSite(error, callSites.get(query) ?? captureCallSite())
    }
  }

  #createKysely(resolver: TransactionResolver): Kysely<TablesOf<T>> {
    return createKysely(this[POOL], resolver, this.#limits, this.#config)
  }

  async #outermost<R>(
    enter: (transaction: Transaction) => Promise<R>,
    options: TransactionOptions,
  ): Promise<R> {
    const ms = options.timeout && parseDuration(options.timeout)
    const limits = ms ? { queryMs: ms, transactionMs: ms } : this.#limits
    const leased = await this[POOL].acquire(options.readOnly === true)
    const hooks = new TransactionHooks(this, Context.get(OpenTransaction))
    let transaction: Transaction
    let result: R
    try {
      transaction = await Transaction.begin(leased, options, limits)
      result = await complete(transaction, (started) =>
        Context.with(OpenTransaction, hooks, () => enter(started)),
      )
    } finally {
      leased.release()
      for (const work of hooks.end()) await this.#runLogged(work)
    }
    for (const work of transaction.afterCommit.splice(0)) await this.#runLogged(work)
    return result
  }

  async #runLogged(work: () => unknown): Promise<void> {
    try {
      await work()
    } catch (cause) {
      const error = new TenonError(
        'TENON_AFTER_COMMIT_FAILED',
        `work that followed a transaction on the database "${this.name}" failed: ${messageOf(cause)}`,
        {
          hint: 'What was committed is saved. Handle the error in the function given to afterCommit().',
          cause,
        },
      )
      if (this.#logger) this.#logger.warn(error.message, { error })
      else process.emitWarning(sanitizeError(error))
    }
  }
}

// Without this package's binding, autowiring would build one with no settings.
markAbstract(Database)

async function complete<R>(
  transaction: Transaction,
  enter: (transaction: Transaction) => Promise<R>,
): Promise<R> {
  try {
    const result = await transaction.run(() => enter(transaction))
    await transaction.commit()
    return result
  } catch (error) {
    await transaction.rollBack()
    throw error
  }
}
