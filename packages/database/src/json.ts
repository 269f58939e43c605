import { TenonError } from '@tenonjs/contracts'
import type { RawBuilder } from 'kysely'
import { sql } from './load-kysely.js'

/**
 * Writes a value to a JSON column, in the same way on every database. Without it, PostgreSQL takes
 * a list for an array, and no database takes a string for a JSON string.
 *
 * @example db.insertInto('posts').values({ tags: json(['news']) })
 */
export function json<T>(value: T): RawBuilder<T> {
  return sql<T>`${toJson(value)}`
}

export function toJson(value: unknown): string {
  let text: string | undefined
  let cause: unknown
  try {
    text = JSON.stringify(value)
  } catch (error) {
    cause = error
  }
  if (text === undefined) {
    throw new TenonError('TENON_INVALID_QUERY', 'a parameter cannot be written as JSON', {
      hint: 'JSON has no undefined, bigint, function or circular reference.',
      cause,
    })
  }
  // Half a surrogate pair: PostgreSQL refuses it, and SQLite unescapes it to bytes that abort libsql.
  return text.replaceAll(/(\\\\)|\\ud[89a-f]../g, (_, slash) => slash ?? '\uFFFD')
}
