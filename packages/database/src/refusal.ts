/** Why a query failed, in the same words for every database. */
export type QueryFailure = 'unique' | 'foreign-key' | 'not-null' | 'check' | 'conflict' | 'other'

/** What a driver's error says, in the same form for every database. */
export interface Refusal {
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
