import type { Transaction } from './transaction.js'

/** Calls `next` with the transaction that the running code belongs to, if any. */
export type Route = <T>(next: (transaction: Transaction | undefined) => Promise<T>) => Promise<T>

/**
 * The route of code that was started in `transaction`. After a commit it carries on outside.
 * After a rollback it stays, and is refused: it would otherwise save the rest of undone work.
 */
export function follow<T>(
  transaction: Transaction | undefined,
  next: (transaction: Transaction | undefined) => Promise<T>,
): Promise<T> {
  if (transaction?.committing) return transaction.committing.then(() => follow(transaction, next))
  return transaction?.state === 'committed' ? follow(transaction.parent, next) : next(transaction)
}

/** The route of a handle on `own`: that transaction, or the savepoint of it that the code is in. */
export function pinnedTo(own: Transaction, current: Route): Route {
  return (next) =>
    current((transaction) => {
      let ancestor = transaction
      while (ancestor && ancestor !== own) ancestor = ancestor.parent
      return next(ancestor ? transaction : own)
    })
}
