import { token, type TypedToken } from './token.js'

/** What a database transaction offers to components that keep copies of its data. */
export interface OpenTransaction {
  /** Code that was started in a transaction, and not awaited, can outlive it. */
  readonly ended: boolean
  /** Runs `work` after the commit or the rollback, before the transaction's caller goes on. */
  afterEnd(work: () => unknown): void
  /**
   * Runs `work` after the commit, or at once if that is past. It never runs if the transaction, or
   * the calling code's savepoint, rolls back. A failure of `work` is logged and not thrown.
   */
  afterCommit?(work: () => unknown): Promise<void>
}

/** The context key of the transaction that the running code was started in. */
export const OpenTransaction: TypedToken<OpenTransaction> = token('OpenTransaction')
