import { messageOf, TenonError } from '@tenonjs/contracts'
import { showSql } from './sql-text.js'

/** Why a query failed, in the same words for every database. */
export type QueryFailure = 'unique' | 'foreign-key' | 'not-null' | 'check' | 'conflict' | 'other'

/** What a driver's error says, in the same form for every database. */
export interface ErrorDetails {
  readonly kind: QueryFailure
  readonly constraint?: string | undefined
  readonly columns?: readonly string[] | undefined
  /** A table or a column does not exist. */
  readonly missing?: boolean | undefined
  /** The server takes no writes. */
  readonly readOnly?: boolean | undefined
  readonly hint?: string | undefined
}

/** A database's own error codes, by kind. */
export type FailureCodes = Readonly<Partial<Record<QueryFailure, readonly unknown[]>>>

export function kindOf(code: unknown, codes: FailureCodes): QueryFailure {
  const kinds = Object.keys(codes) as QueryFailure[]
  return kinds.find((kind) => codes[kind]!.includes(code)) ?? 'other'
}

/** The database refused a query. The driver's error is the `cause`, with no value in its message. */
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
    const hint = details?.missing ? migrateHint(connection) : details?.hint
    super('TENON_QUERY_FAILED', summary, { details: [showSql(sql)], hint, cause })
    this.kind = details?.kind ?? 'other'
    this.constraint = details?.constraint
    this.columns = details?.columns ?? []
    Object.defineProperty(this, 'sql', { get: () => sql })
  }
}

function migrateHint(connection: string): string {
  const option = connection === 'default' ? '' : ` --connection ${connection}`
  return `If a migration that creates it is pending, run \`tenon migrate${option}\`.`
}

/** A stack that was captured before the first `await`, while the caller was still on it. */
export interface CallSite {
  readonly stack?: string
}

/** These come first, and would crowd the app's frames out of Node's default of ten. */
const KYSELY_FRAMES = 6

export function captureCallSite(): CallSite {
  const site = {}
  const limit = Error.stackTraceLimit
  Reflect.set(Error, 'stackTraceLimit', limit + KYSELY_FRAMES)
  Error.captureStackTrace(site, captureCallSite)
  Reflect.set(Error, 'stackTraceLimit', limit)
  return site
}

/** Gives one of this package's errors the caller's frames, in place of a socket's or a timer's. */
export function withCallSite(error: unknown, site: CallSite | undefined): unknown {
  const frames = site?.stack?.replace(/^.*/, '')
  if (frames && error instanceof TenonError)
    error.stack = `${error.name}: ${error.message}${frames}`
  return error
}
