import { Context } from '@tenonjs/context'
import { OpenTransaction } from '@tenonjs/contracts'
import { inBatches } from './async.js'
import type { Reporter } from './reporter.js'

interface Evictor {
  delete(key: string): Promise<void>
  clear(prefix: string): Promise<void>
}

/** The keys to delete, and the prefixes to clear, when a transaction ends. */
type Pending = Readonly<Record<keyof Evictor, Set<string>>>

/**
 * The caller's database transaction, if one is open. What it reads may be an old snapshot or a
 * change that is later rolled back, so nothing that it loads is stored or shared.
 */
export function openTransaction(): OpenTransaction | undefined {
  const transaction = Context.get(OpenTransaction)
  return transaction?.ended ? undefined : transaction
}

/**
 * Repeats an eviction when the caller's transaction ends. Until the commit, other requests still
 * read the old rows and may cache them again.
 */
export class TransactionEvictions {
  readonly #evictor: Evictor
  readonly #reporter: Reporter
  readonly #pending = new WeakMap<OpenTransaction, Pending>()

  constructor(evictor: Evictor, reporter: Reporter) {
    this.#evictor = evictor
    this.#reporter = reporter
  }

  /** Repeats a delete or a clear when the open transaction ends, if there is one. */
  repeatAtEnd(how: keyof Evictor, key: string): void {
    const transaction = openTransaction()
    if (!transaction) return
    const pending = this.#pending.get(transaction) ?? this.#evictAfter(transaction)
    pending[how].add(key)
  }

  /** Keeps a key that the transaction has given a value with `set`, `add` or `increment`. */
  cancel(key: string): void {
    const transaction = openTransaction()
    if (transaction) this.#pending.get(transaction)?.delete.delete(key)
  }

  /** Whether the transaction has evicted the key. Any value there now is from before its change. */
  covers(transaction: OpenTransaction, key: string): boolean {
    const pending = this.#pending.get(transaction)
    if (!pending) return false
    return pending.delete.has(key) || [...pending.clear].some((prefix) => key.startsWith(prefix))
  }

  #evictAfter(transaction: OpenTransaction): Pending {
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
