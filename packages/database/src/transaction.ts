import { messageOf, TenonError, type OpenTransaction } from '@tenonjs/contracts'
import { shape, withDeadline, type Duration, type Shape } from '@tenonjs/support'
import type { LeasedConnection } from './connection-pool.js'
import { rawStatement, type Result, type Statement } from './drivers/driver.js'

const LEVELS = ['read uncommitted', 'read committed', 'repeatable read', 'serializable'] as const

export interface TransactionOptions {
  /** The server's own by default. SQLite is always serializable. */
  readonly isolationLevel?: (typeof LEVELS)[number] | undefined
  readonly readOnly?: boolean | undefined
  /** The limit for the transaction and for each of its queries, in place of the connection's. */
  readonly timeout?: Duration | undefined
  /** Inside another transaction: a failure undoes only this part, and the other may go on. */
  readonly savepoint?: boolean | undefined
}

export const TRANSACTION_KEYS: Readonly<Record<keyof TransactionOptions, Shape>> = {
  isolationLevel: shape.oneOf(...LEVELS),
  readOnly: shape.boolean(),
  timeout: shape.positiveDuration(),
  savepoint: shape.boolean(),
}

export const transactionShape: Shape = shape.object(TRANSACTION_KEYS)

export interface TimeLimits {
  readonly queryMs: number
  readonly transactionMs: number
}

/** What a transaction shares with its savepoints. */
interface SharedState {
  readonly leased: LeasedConnection
  readonly queryMs: number
  readonly options: TransactionOptions
  /** Rejects when the time is up. */
  readonly expiry: Promise<never>
}

const ignore = (): void => {}

/** A transaction, or a savepoint in one. Its queries run one at a time. After a failure it cannot commit. */
export class Transaction {
  readonly parent: Transaction | undefined
  readonly afterCommit: (() => unknown)[] = []
  /** Puts objects in memory back as they were, if the transaction rolls back. */
  readonly undo: (() => void)[] = []
  state: 'open' | 'committed' | 'rolled back' = 'open'
  /** Set while it commits, and fulfilled once the outcome is known. */
  committing: Promise<void> | undefined
  readonly #shared: SharedState
  readonly #depth: number
  readonly #onEnd: () => void
  readonly #joined = new Set<Promise<unknown>>()
  #queue: Promise<unknown> = Promise.resolve()
  #failure: { readonly cause: unknown } | undefined

  private constructor(shared: SharedState, parent: Transaction | undefined, onEnd: () => void) {
    this.parent = parent
    this.#shared = shared
    this.#depth = parent ? parent.#depth + 1 : 0
    this.#onEnd = onEnd
  }

  static async begin(
    leased: LeasedConnection,
    options: TransactionOptions,
    { queryMs, transactionMs }: TimeLimits,
  ): Promise<Transaction> {
    await leased.run(rawStatement('begin'), queryMs, (connection) => connection.begin(options))
    let onEnd = ignore
    const ended = new Promise<void>((resolve) => (onEnd = resolve))
    const expiry = withDeadline(ended, transactionMs, () =>
      transactionTimedOut(leased.name, transactionMs),
    ).then(() => new Promise<never>(ignore))
    const shared = { leased, queryMs, options, expiry }
    const transaction = new Transaction(shared, undefined, onEnd)
    expiry.catch((cause: unknown) => {
      transaction.#failure ??= { cause }
      // A running commit has its own timeout. Closing the connection would hide whether it succeeded.
      if (!transaction.committing) leased.discard()
    })
    return transaction
  }

  query(statement: Statement): Promise<Result> {
    return this.#enqueue(() => this.#shared.leased.query(statement, this.#shared.queryMs))
  }

  /** Runs `work`, and then waits for whatever joined, so that no part is committed half done. */
  run<T>(work: () => Promise<T>): Promise<T> {
    const whole = async (): Promise<T> => {
      const result = await work()
      while (this.#joined.size > 0) await Promise.allSettled(this.#joined)
      return result
    }
    return Promise.race([whole(), this.#shared.expiry])
  }

  /** Runs `work` as a part of this transaction. */
  join<T>(work: () => Promise<T>, options: TransactionOptions): Promise<T> {
    this.#assertJoinable(options)
    const part = work()
    this.#joined.add(part)
    return part
      .catch((cause: unknown) => {
        this.#failure ??= { cause }
        throw cause
      })
      .finally(() => this.#joined.delete(part))
  }

  /** Starts a savepoint. Other queries wait until it ends, or its rollback would undo them too. */
  savepoint(options: TransactionOptions): Promise<Transaction> {
    return new Promise((resolve, reject) => {
      this.#assertJoinable(options)
      this.#enqueue(async () => {
        let onEnd = ignore
        const ended = new Promise<void>((end) => (onEnd = end))
        const child = new Transaction(this.#shared, this, onEnd)
        await child.#savepointCommand('savepoint')
        resolve(child)
        await Promise.race([ended, this.#shared.expiry])
      }).catch(reject)
    })
  }

  /** If this rejects, call `rollBack`. */
  commit(): Promise<void> {
    const commit = this.#enqueue(async () => {
      await this.#end('commit')
      this.state = 'committed'
      if (this.parent) {
        for (const work of this.afterCommit.splice(0)) this.parent.afterCommit.push(work)
        for (const step of this.undo.splice(0)) this.parent.undo.push(step)
      }
      this.#onEnd()
    })
    this.committing = commit.catch(ignore).then(() => (this.committing = undefined))
    return commit
  }

  /** Never rejects: if the database cannot be told, closing the connection has the same effect. */
  async rollBack(): Promise<void> {
    if (this.state !== 'open') return
    this.state = 'rolled back'
    await this.#queue
    for (const step of this.undo.splice(0).toReversed()) step()
    try {
      await this.#end('rollback')
    } catch (cause) {
      // A deadlock, for one, takes the whole transaction with it, savepoints and all.
      if (this.parent) this.parent.#failure ??= this.#failure ?? { cause }
      else this.#shared.leased.discard()
    }
    this.#onEnd()
  }

  #assertUsable(): void {
    const { name } = this.#shared.leased
    if (this.state !== 'open') throw transactionEnded(name, this.state)
    if (this.#failure) throw transactionAborted(name, this.#failure.cause)
    if (this.parent) this.parent.#assertUsable()
  }

  #assertJoinable({ isolationLevel }: TransactionOptions): void {
    this.#assertUsable()
    if (isolationLevel && isolationLevel !== this.#shared.options.isolationLevel)
      throw isolationDiffers(this.#shared.leased.name, isolationLevel)
  }

  #enqueue<T>(work: () => Promise<T>): Promise<T> {
    const step = this.#queue.then(() => {
      this.#assertUsable()
      return work()
    })
    this.#queue = step.catch((cause: unknown) => (this.#failure ??= { cause }))
    return step
  }

  async #end(how: 'commit' | 'rollback'): Promise<unknown> {
    const { leased, queryMs } = this.#shared
    if (!this.parent)
      return leased.run(rawStatement(how), queryMs, (connection) => connection.end(how))
    if (how === 'rollback') await this.#savepointCommand('rollback to savepoint')
    return this.#savepointCommand('release savepoint')
  }

  #savepointCommand(command: string): Promise<unknown> {
    return this.#shared.leased.query(
      rawStatement(`${command} tenon_${this.#depth}`),
      this.#shared.queryMs,
    )
  }
}

/** Calls `next` with the transaction that the running code belongs to, if any. */
export type TransactionResolver = <T>(
  next: (transaction: Transaction | undefined) => Promise<T>,
) => Promise<T>

/**
 * Finds the transaction for code that was started in `transaction`. After a commit, that is its
 * parent, or none. After a rollback it is still `transaction`, so that the code's queries fail:
 * they would otherwise save the second half of work whose first half was undone.
 */
export function resolveTransaction<T>(
  transaction: Transaction | undefined,
  next: (transaction: Transaction | undefined) => Promise<T>,
): Promise<T> {
  if (transaction?.committing)
    return transaction.committing.then(() => resolveTransaction(transaction, next))
  return transaction?.state === 'committed'
    ? resolveTransaction(transaction.parent, next)
    : next(transaction)
}

/** The resolver of the Kysely instance given to `work`: `own`, or the current savepoint inside it. */
export function resolverFor(own: Transaction, current: TransactionResolver): TransactionResolver {
  return (next) =>
    current((transaction) => {
      let ancestor = transaction
      while (ancestor && ancestor !== own) ancestor = ancestor.parent
      return next(ancestor ? transaction : own)
    })
}

/** The callbacks to run when an outermost transaction ends. */
export class TransactionHooks implements OpenTransaction {
  readonly #database: Required<Pick<OpenTransaction, 'afterCommit'>>
  readonly #outer: OpenTransaction | undefined
  #callbacks: (() => unknown)[] | undefined = []

  /** @param outer An enclosing transaction of another database. Callbacks run after each of the two. */
  constructor(
    database: Required<Pick<OpenTransaction, 'afterCommit'>>,
    outer: OpenTransaction | undefined,
  ) {
    this.#database = database
    this.#outer = outer?.ended ? undefined : outer
  }

  get ended(): boolean {
    return !this.#callbacks && (this.#outer?.ended ?? true)
  }

  afterEnd(work: () => unknown): void {
    this.#callbacks?.push(work)
    this.#outer?.afterEnd(work)
  }

  afterCommit(work: () => unknown): Promise<void> {
    const outer = this.#outer
    return this.#database.afterCommit(outer?.afterCommit ? () => outer.afterCommit!(work) : work)
  }

  /** What is still open for code that leaves the transaction of `database`. */
  static outside(database: object, open: OpenTransaction | undefined): OpenTransaction | undefined {
    return open instanceof TransactionHooks && open.#database === database ? open.#outer : open
  }

  /** Marks the transaction as ended, and returns its callbacks. */
  end(): (() => unknown)[] {
    const callbacks = this.#callbacks ?? []
    this.#callbacks = undefined
    return callbacks
  }
}

function transactionEnded(name: string, state: string): TenonError {
  const summary = `a transaction of the database "${name}" was used after it was ${state}`
  return new TenonError('TENON_TRANSACTION_ENDED', summary, {
    hint: 'Await all of its work inside it, or run later work through withoutTransaction().',
  })
}

function transactionAborted(name: string, cause: unknown): TenonError {
  const summary = `a transaction of the database "${name}" is rolled back, because a part of it failed`
  return new TenonError('TENON_TRANSACTION_ABORTED', summary, {
    details: [messageOf(cause)],
    hint: 'Let the error through, or run that part in transaction(work, { savepoint: true }).',
    cause,
  })
}

function transactionTimedOut(name: string, ms: number): TenonError {
  const summary = `a transaction of the database "${name}" was rolled back after ${ms}ms`
  return new TenonError('TENON_TRANSACTION_TIMEOUT', summary, {
    hint: 'Do slow work outside it, or give it a longer timeout.',
  })
}

function isolationDiffers(name: string, level: string): TenonError {
  const summary = `a ${level} transaction of the database "${name}" cannot join one that is not`
  return new TenonError('TENON_TRANSACTION_ISOLATION', summary, {
    hint: 'Give the outer transaction the same isolationLevel.',
  })
}
