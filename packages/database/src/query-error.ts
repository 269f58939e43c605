import { messageOf, TenonError } from '@tenonjs/contracts'
import type { QueryFailure, Refusal } from './refusal.js'

const MAX_SQL_SHOWN = 500

/** A statement as an error shows it. */
export function showSql(sql: string): string {
  return sql.length > MAX_SQL_SHOWN ? `${sql.slice(0, MAX_SQL_SHOWN)}…` : sql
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

  constructor(connection: string, sql: string, cause: unknown, refusal?: Refusal) {
    const summary = `the database "${connection}" refused a query: ${messageOf(cause)}`
    super('TENON_QUERY_FAILED', summary, { details: [showSql(sql)], cause })
    this.kind = refusal?.kind ?? 'other'
    this.constraint = refusal?.constraint
    this.columns = refusal?.columns ?? []
    Object.defineProperty(this, 'sql', { value: sql })
  }
}
