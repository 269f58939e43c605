import { messageOf } from '@tenonjs/contracts'
import { kindOf, type ErrorDetails, type FailureCodes } from '../query-error.js'
import { rawStatement, type Connection } from './driver.js'

interface IndexPart {
  readonly Table: string
  readonly Key_name: string
  readonly Column_name: string | null
}

export const PACKET_TOO_LARGE = 1153
const STILL_REFERENCED = 1451

const OTHER_ERRORS: ReadonlyMap<unknown, Omit<ErrorDetails, 'kind'>> = new Map([
  [1046, { hint: 'Name the database in the URL: mysql://user:password@host/name.' }],
  [1054, { missing: true }],
  [1146, { missing: true }],
  [
    PACKET_TOO_LARGE,
    { hint: "Send less in one statement, or raise the server's max_allowed_packet." },
  ],
  [1290, { readOnly: true }],
  [1792, { readOnly: true }],
  [1836, { readOnly: true }],
])

const CODES: FailureCodes = {
  unique: [1062, 1586],
  'foreign-key': [1216, 1217, STILL_REFERENCED, 1452],
  'not-null': [1048, 1364],
  check: [3819, 4025],
  conflict: [1020, 1205, 1213],
}

const QUOTED = '`(?:[^`]|``)+`'
const NAME = `(?:${QUOTED}|[\\w$]+)`
const LIST = `\\((${QUOTED}(?:, ${QUOTED})*)\\)`
// The server cuts this message short, so each part may be the last.
const FOREIGN_KEY = new RegExp(
  `CONSTRAINT (${QUOTED})(?: FOREIGN KEY ${LIST}(?: REFERENCES (?:${QUOTED}\\.?)+ ${LIST})?)?`,
)
const TARGET = new RegExp(
  `^\\s*(?:insert|replace|update)\\s+(?:(?:\\w+_priority|ignore|into)\\s+)*(${NAME}(?:\\.${NAME})?)`,
  'i',
)

const namesIn = (text = ''): string[] =>
  (text.match(new RegExp(QUOTED, 'g')) ?? []).map((name) => name.slice(1, -1).replaceAll('``', '`'))

export async function describeMysqlError(
  error: unknown,
  sql: string,
  connection: Connection,
): Promise<ErrorDetails> {
  const { errno } = Object(error) as { errno?: unknown }
  const kind = kindOf(errno, CODES)
  const message = messageOf(error)
  // A duplicate value comes before its key's name, and may have quotes of its own.
  const [, name] = (kind === 'unique' ? /'([^']*)'[^']*$/ : /'([^']*)'/).exec(message) ?? []
  switch (kind) {
    case 'unique':
      return { kind, constraint: name, ...(await findKey(name, sql, connection)) }
    case 'foreign-key': {
      const [, constraint, own, referenced] = FOREIGN_KEY.exec(message) ?? []
      const columns = namesIn(errno === STILL_REFERENCED ? referenced : own)
      return { kind, constraint: namesIn(constraint)[0], columns }
    }
    case 'not-null':
      return { kind, columns: name === undefined ? [] : [name] }
    case 'check':
      return { kind, constraint: namesIn(message)[0] ?? name }
    default:
      return { kind, ...OTHER_ERRORS.get(errno) }
  }
}

/** The error has only the key's name, so its columns are asked of the statement's table. */
async function findKey(
  name: string | undefined,
  sql: string,
  connection: Connection,
): Promise<Omit<ErrorDetails, 'kind'>> {
  const [, table] = TARGET.exec(sql) ?? []
  if (table === undefined) return {}
  // If this look-up fails, the original error is still reported, without its columns.
  const result = await connection
    .query(rawStatement(`show index from ${table}`))
    .catch(() => undefined)
  // MySQL puts the table before the name, and MariaDB does not.
  const parts = ((result?.rows ?? []) as IndexPart[]).filter(
    (part) => name === part.Key_name || name === `${part.Table}.${part.Key_name}`,
  )
  if (parts.length === 0) return {}
  const columns = parts.map((part) => part.Column_name)
  return {
    constraint: parts[0]!.Key_name,
    columns: columns.every((column) => column !== null) ? columns : [],
  }
}
