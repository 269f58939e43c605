import type pg from 'pg'
import { kindOf, type FailureCodes, type Refusal } from '../refusal.js'

const CODES: FailureCodes = {
  unique: ['23505'],
  'foreign-key': ['23503', '23001'],
  'not-null': ['23502'],
  check: ['23514'],
  conflict: ['40001', '40P01'],
}

// `Key (a, "B")=(1, 2) …`, in whatever language. An expression has brackets, and so does not match.
const KEY = /^[^(]*\(((?:"[^"]*"|[^()"])+)\)=\(/
const COLUMN = /"((?:[^"]|"")+)"|[^, ][^,]*/g

export function postgresRefusal(error: unknown): Refusal {
  const { code, constraint, column, detail = '' } = Object(error) as Partial<pg.DatabaseError>
  const kind = kindOf(code, CODES)
  if (kind === 'not-null') return { kind, columns: column === undefined ? [] : [column] }
  if (kind === 'check') return { kind, constraint }
  const names = [...(KEY.exec(detail)?.[1] ?? '').matchAll(COLUMN)]
  const columns = names.map(([bare, quoted]) => quoted?.replaceAll('""', '"') ?? bare)
  return constraint === undefined ? { kind } : { kind, constraint, columns }
}
