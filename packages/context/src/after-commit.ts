import { OpenTransaction } from '@tenonjs/contracts'
import { Context } from './context.js'

/**
 * Runs `work` once the calling code's database transaction has committed, and never if it rolls
 * back. A failure is then logged. Outside a transaction it runs at once, and a failure is thrown.
 */
export async function afterCommit(work: () => unknown): Promise<void> {
  const transaction = Context.get(OpenTransaction)
  await (transaction?.afterCommit ? transaction.afterCommit(work) : work())
}
