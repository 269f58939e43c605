import { messageOf } from '@tenonjs/contracts'
import { kindOf, type FailureCodes, type Refusal } from '../refusal.js'

const CODES: FailureCodes = {
  unique: ['SQLITE_CONSTRAINT_UNIQUE', 'SQLITE_CONSTRAINT_PRIMARYKEY', 'SQLITE_CONSTRAINT_ROWID'],
  'not-null': ['SQLITE_CONSTRAINT_NOTNULL'],
  check: ['SQLITE_CONSTRAINT_CHECK'],
}

export function sqliteRefusal(error: unknown): Refusal {
  const message = messageOf(error)
  // Not by its code, which for `on delete restrict` is that of a trigger.
  if (message === 'FOREIGN KEY constraint failed') return { kind: 'foreign-key' }
  const kind = kindOf((Object(error) as { code?: unknown }).code, CODES)
  const [, subject] = /constraint failed: (.+)/s.exec(message) ?? []
  if (kind === 'other' || subject === undefined) return { kind }
  // A check with no name is given as its expression.
  if (kind === 'check') return { kind, constraint: /^\w+$/.exec(subject)?.[0] }
  const [, index] = /^index '(.+)'$/s.exec(subject) ?? []
  if (index !== undefined) return { kind, constraint: index.replaceAll("''", "'") }
  return { kind, columns: subject.split(', ').map((name) => name.slice(name.indexOf('.') + 1)) }
}
