import { messageOf, TenonError } from '@tenonjs/contracts'
import { showSql } from './sql-text.js'

/** Why a query failed, in the same words for every database. */
export type QueryFailure = 'unique' | 'foreign-key' | 'not-null' | 'check' | 'conflict' | 'other'

/** What a driver's error says, in the same form for every database. */
export interface ErrorDetails {
  readonly kind: QueryFailure
  readonly constraint?: string | undefined
  readonly columns?: readonly string[] | undefined
}

/** A database's own error codes, by kind. */
export type FailureCodes = Readonly<Partial<Record<QueryFailure, readonly unknown[]>>>

export function kindOf(code: unknown, codes: FailureCodes): QueryFailure {
  const kinds = Object.keys(codes) as QueryFailure[]
  return kinds.find((kind) => codes[kind]!.includes(code)) ?? 'other'
}

/** The database refused a query. The driver's own error is the `cause`. */
export class QueryError extends TenonError {
  /** `'conflict'` is a deadlock or the like: the whole transaction may be tried again. */
  readonly kind: QueryFailure
  /** The name of the constraint or index that was violated, where the database tells it. */
  readonly constraint: string | undefined
  /** Its columns in the refused row. Empty for an expression, or if the database does not tell. */
  readonly columns: readonly string[]
  /** The statement, without its parameters. */
  declare readonly sql: string

  constructor(connection: string, sql: string, cause: unknown, details?: ErrorDetails) {
    const summary = `the database "${connection}" refused a query: ${messageOf(cause)}`
    super('TENON_QUERY_FAILED', summary, { details: [showSql(sql)], cause })
    this.kind = details?.kind ?? 'other'
    this.constraint = details?.constraint
    this.columns = details?.columns ?? []
    Object.defineProperty(this, 'sql', { value: sql })
  }
}
