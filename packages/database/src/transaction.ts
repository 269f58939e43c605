import { MAX_TIMER_MS } from '@tenonjs/support'
import { plain, type Result, type Statement } from './connectors/connector.js'
import type { HeldConnection } from './held-connection.js'
import {
  isolationDiffers,
  transactionAborted,
  transactionEnded,
  transactionTimedOut,
} from './transaction-errors.js'
import type { TransactionOptions } from './transaction-options.js'

export interface TimeLimits {
  readonly queryMs: number
  readonly transactionMs: number
}

/** What a transaction shares with its savepoints. */
interface Shared {
  readonly held: HeldConnection
  readonly queryMs: number
  readonly options: TransactionOptions
  /** Rejects when the time is up. */
  readonly expiry: Promise<never>
}

const ignore = (): void => {}

/** A transaction, or a savepoint in one. Its steps run one at a time, and any failure dooms it. */
export class Transaction {
  readonly parent: Transaction | undefined
  readonly afterCommit: (() => unknown)[] = []
  state: 'open' | 'committed' | 'rolled back' = 'open'
  /** Set while it commits, and fulfilled once the outcome is known. */
  committing: Promise<void> | undefined
  readonly #shared: Shared
  readonly #depth: number
  readonly #onEnd: () => void
  readonly #joined = new Set<Promise<unknown>>()
  #lastStep: Promise<unknown> = Promise.resolve()
  #failure: { readonly cause: unknown } | undefined

  private constructor(shared: Shared, parent: Transaction | undefined, onEnd: () => void) {
    this.parent = parent
    this.#shared = shared
    this.#depth = parent ? parent.#depth + 1 : 0
    this.#onEnd = onEnd
  }

  static async begin(
    held: HeldConnection,
    options: TransactionOptions,
    { queryMs, transactionMs }: TimeLimits,
  ): Promise<Transaction> {
    await held.step('begin', queryMs, (connection) => connection.begin(options))
    let timer: NodeJS.Timeout
    const expiry = new Promise<never>((_, reject) => {
      timer = setTimeout(
        () => reject(transactionTimedOut(held.name, transactionMs)),
        Math.min(transactionMs, MAX_TIMER_MS),
      )
    })
    const shared = { held, queryMs, options, expiry }
    const transaction = new Transaction(shared, undefined, () => clearTimeout(timer))
    expiry.catch((cause: unknown) => {
      transaction.#failure ??= { cause }
      // A commit that is under way has a limit of its own, and cutting it would hide its outcome.
      if (!transaction.committing) held.discard()
    })
    return transaction
  }

  query(statement: Statement): Promise<Result> {
    return this.#step(() => this.#shared.held.query(statement, this.#shared.queryMs))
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
    this.#assertFits(options)
    const part = work()
    this.#joined.add(part)
    return part
      .catch((cause: unknown) => {
        this.#failure ??= { cause }
        throw cause
      })
      .finally(() => this.#joined.delete(part))
  }

  /** Starts a savepoint. Other steps wait until it ends, or its rollback would undo them too. */
  savepoint(options: TransactionOptions): Promise<Transaction> {
    return new Promise((resolve, reject) => {
      this.#assertFits(options)
      this.#step(async () => {
        let onEnd = ignore
        const ended = new Promise<void>((end) => (onEnd = end))
        const child = new Transaction(this.#shared, this, onEnd)
        await child.#mark('savepoint')
        resolve(child)
        await Promise.race([ended, this.#shared.expiry])
      }).catch(reject)
    })
  }

  /** If this rejects, call `rollBack`. */
  commit(): Promise<void> {
    const commit = this.#step(async () => {
      await this.#end('commit')
      this.state = 'committed'
      this.parent?.afterCommit.push(...this.afterCommit.splice(0))
      this.#onEnd()
    })
    this.committing = commit.catch(ignore).then(() => (this.committing = undefined))
    return commit
  }

  /** Never rejects: if the database cannot be told, closing the connection has the same effect. */
  async rollBack(): Promise<void> {
    if (this.state !== 'open') return
    this.state = 'rolled back'
    await this.#lastStep
    try {
      await this.#end('rollback')
    } catch (cause) {
      // A deadlock, for one, takes the whole transaction with it, savepoints and all.
      if (this.parent) this.parent.#failure ??= this.#failure ?? { cause }
      else this.#shared.held.discard()
    }
    this.#onEnd()
  }

  #assertUsable(): void {
    const { name } = this.#shared.held
    if (this.state !== 'open') throw transactionEnded(name, this.state)
    if (this.#failure) throw transactionAborted(name, this.#failure.cause)
    if (this.parent) this.parent.#assertUsable()
  }

  #assertFits({ isolationLevel }: TransactionOptions): void {
    this.#assertUsable()
    if (isolationLevel && isolationLevel !== this.#shared.options.isolationLevel)
      throw isolationDiffers(this.#shared.held.name, isolationLevel)
  }

  #step<T>(work: () => Promise<T>): Promise<T> {
    const step = this.#lastStep.then(() => {
      this.#assertUsable()
      return work()
    })
    this.#lastStep = step.catch((cause: unknown) => (this.#failure ??= { cause }))
    return step
  }

  async #end(how: 'commit' | 'rollback'): Promise<unknown> {
    const { held, queryMs } = this.#shared
    if (!this.parent) return held.step(how, queryMs, (connection) => connection.end(how))
    if (how === 'rollback') await this.#mark('rollback to savepoint')
    return this.#mark('release savepoint')
  }

  #mark(command: string): Promise<unknown> {
    return this.#shared.held.query(plain(`${command} tenon_${this.#depth}`), this.#shared.queryMs)
  }
}
