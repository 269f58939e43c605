import { messageOf, TenonError } from '@tenonjs/contracts'

/** Why a query failed, in the same words for every database. */
export type QueryFailure = 'unique' | 'foreign-key' | 'not-null' | 'check' | 'conflict' | 'other'

// By PostgreSQL's SQLSTATE, MySQL's and MariaDB's error number, and SQLite's extended code.
const KINDS = Object.entries({
  unique: ['23505', 1062, 1586, 'SQLITE_CONSTRAINT_UNIQUE', 'SQLITE_CONSTRAINT_PRIMARYKEY'],
  'foreign-key': ['23503', 1216, 1217, 1451, 1452, 'SQLITE_CONSTRAINT_FOREIGNKEY'],
  'not-null': ['23502', 1048, 1364, 'SQLITE_CONSTRAINT_NOTNULL'],
  check: ['23514', 3819, 4025, 'SQLITE_CONSTRAINT_CHECK'],
  conflict: ['40001', '40P01', 1020, 1205, 1213],
}) as [QueryFailure, unknown[]][]

const MAX_SQL_SHOWN = 500

/** A statement as an error shows it. */
export function showSql(sql: string): string {
  return sql.length > MAX_SQL_SHOWN ? `${sql.slice(0, MAX_SQL_SHOWN)}…` : sql
}

/** The database refused a query. The driver's own error is the `cause`. */
export class QueryError extends TenonError {
  /** `'conflict'` is a deadlock or the like: the whole transaction may be tried again. */
  readonly kind: QueryFailure
  /** The statement, without its parameters. */
  declare readonly sql: string

  constructor(connection: string, sql: string, cause: unknown) {
    super(
      'TENON_QUERY_FAILED',
      `the database "${connection}" refused a query: ${messageOf(cause)}`,
      {
        details: [showSql(sql)],
        cause,
      },
    )
    const { errno, code } = Object(cause) as { errno?: unknown; code?: unknown }
    this.kind = KINDS.find(([, codes]) => codes.includes(errno ?? code))?.[0] ?? 'other'
    Object.defineProperty(this, 'sql', { value: sql })
  }
}
