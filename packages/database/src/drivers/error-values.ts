import { redactError } from '@tenonjs/support/component'
import { maskLiterals } from '../sql-text.js'
import type { Statement } from './driver.js'

/** The fields of a driver's error that can hold a row, a key or a parameter. */
const VALUE_FIELDS = ['detail', 'hint', 'where', 'internalQuery', 'sqlMessage']

// Errors whose messages quote only the names of tables, columns and the like.
const POSTGRES_NAMES_ONLY = /^(0A|2[358B]|3[DF]|40|42(?!601)|5[357])/
const MYSQL_NAMES_ONLY = new Set([
  1044, 1046, 1048, 1049, 1050, 1051, 1052, 1054, 1060, 1061, 1072, 1091, 1142, 1143, 1146, 1153,
  1205, 1213, 1264, 1265, 1290, 1305, 1364, 1406, 1451, 1452, 3819, 4025,
])
const SQLITE_NAMES_ONLY = /^[A-Z ]+ constraint failed/

/** What MySQL puts after a quoted value. */
const MYSQL_ENDING = / (for key '[^']*'|for column \S+ at row \d+|at line \d+)$/
/** From the first quote to the last, since a value may hold quotes. "Can't" opens none. */
const QUOTED = /(?<!\p{L})["'«»„“]([^]*)["'«»“”]|(?<!\p{L})["'«»„“][^]*/u

type DriverError = Error & { code?: unknown; errno?: number; severity?: unknown }

/**
 * Takes values out of a driver's error, in place, so that it can be logged. Programs can still read
 * `detail` and the like, and the whole message as `serverMessage`, but these are not enumerable.
 */
export function hideValues(error: unknown, statement: Statement): void {
  if (!(error instanceof Error) || 'serverMessage' in error) return
  const original = error.message
  const sql = maskLiterals(statement.sql)
  // A parameter that the statement spells out too is a name or a keyword.
  let values = statement.parameters
    .flat()
    .filter((value) => typeof value !== 'object')
    .map(String)
    .filter((value) => original.includes(value.slice(0, 4)) && !sql.includes(value))
  if (quotesOnlyNames(error)) values = values.filter((value) => original.includes(`"${value}"`))
  else {
    error.message = withoutQuotedValues(error, sql, statement.parameters)
    if (error.stack) error.stack = error.stack.replace(original, () => error.message)
  }
  redactError(error, values)
  hide(error, 'serverMessage', original)
  for (const field of VALUE_FIELDS)
    if (field in error) hide(error, field, Reflect.get(error, field))
}

/** A getter, because even `inspect` with `showHidden` does not call one. */
function hide(error: Error, field: string, value: unknown): void {
  Object.defineProperty(error, field, { get: () => value, enumerable: false, configurable: true })
}

function quotesOnlyNames({ code, errno = 0, severity, message }: DriverError): boolean {
  if (severity !== undefined) return POSTGRES_NAMES_ONLY.test(String(code))
  return MYSQL_NAMES_ONLY.has(errno) || SQLITE_NAMES_ONLY.test(message)
}

/** A server also quotes stored values and parts of parameters, which no list of values would find. */
function withoutQuotedValues(
  { code, errno, severity, message }: DriverError,
  sql: string,
  parameters: readonly unknown[],
): string {
  const isDataError = severity !== undefined && String(code).startsWith('22')
  const isSyntaxError = /syntax/.test(message) && !isDataError
  const [ending = ''] = (errno !== undefined && MYSQL_ENDING.exec(message)) || []
  let text = message.slice(0, message.length - ending.length)
  text = text.replace(QUOTED, (quoted, inner: string = '') => {
    // A syntax error keeps its position, as far as the statement itself shows that text.
    const start = isSyntaxError ? /^[^'\d]*/.exec(inner)![0] : ''
    const kept = sql.includes(start) ? start : ''
    return `${quoted[0]}${kept}${kept && kept === inner ? '' : '…'}${quoted[0]}`
  })
  // PostgreSQL gives numbers and bytes without quotes. One in brackets is the size of a type.
  if (isDataError) text = text.replaceAll(/(?<![(\w])\d[\w.:-]*/g, '…')
  // SQLite's full-text search reports a word of the search text as a column or a command.
  const isSearchWord = (word: string): boolean =>
    !sql.includes(word) && parameters.some((it) => typeof it === 'string' && it.includes(word))
  text = text.replace(/(?<=^(no such column|unknown special query): ).+/s, (word) =>
    isSearchWord(word) ? '…' : word,
  )
  return text + ending
}
