import { shape, type Duration, type Shape } from '@tenonjs/support'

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

/** The options in standard SQL. */
export function characteristics({ isolationLevel, readOnly }: TransactionOptions): string {
  return [isolationLevel && `isolation level ${isolationLevel}`, readOnly && 'read only']
    .filter(Boolean)
    .join(', ')
}
