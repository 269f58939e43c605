import { Context } from '@tenonjs/context'
import { OpenTransaction } from '@tenonjs/contracts'
import { inBatches } from './async.js'
import type { Reporter } from './reporter.js'

interface Evictor {
  delete(key: string): Promise<void>
  clear(prefix: string): Promise<void>
}

type Pending = Readonly<Record<keyof Evictor, Set<string>>>

/**
 * Repeats an eviction when the caller's database transaction ends. Until the commit, other requests
 * still read the old rows and may cache them again.
 */
export class TransactionEvictions {
  readonly #evictor: Evictor
  readonly #reporter: Reporter
  readonly #pending = new WeakMap<OpenTransaction, Pending>()

  constructor(evictor: Evictor, reporter: Reporter) {
    this.#evictor = evictor
    this.#reporter = reporter
  }

  /** Outside a transaction it does nothing. */
  repeatAtEnd(how: keyof Evictor, key: string): void {
    const transaction = Context.get(OpenTransaction)
    if (!transaction || transaction.ended) return
    const pending = this.#pending.get(transaction) ?? this.#follow(transaction)
    pending[how].add(key)
  }

  /** Keeps a key that the transaction has given a value with `set`, `add` or `increment`. */
  cancel(key: string): void {
    const transaction = Context.get(OpenTransaction)
    if (transaction) this.#pending.get(transaction)?.delete.delete(key)
  }

  #follow(transaction: OpenTransaction): Pending {
    const pending = { delete: new Set<string>(), clear: new Set<string>() }
    this.#pending.set(transaction, pending)
    transaction.afterEnd(() =>
      Promise.all([this.#evict('delete', pending), this.#evict('clear', pending)]),
    )
    return pending
  }

  async #evict(how: keyof Evictor, pending: Pending): Promise<void> {
    const message = 'An eviction after a transaction failed, so the cache may hold an old value'
    await inBatches([...pending[how]], (key) =>
      this.#evictor[how](key).catch((error: unknown) => this.#reporter.warn(message, key, error)),
    )
  }
}
