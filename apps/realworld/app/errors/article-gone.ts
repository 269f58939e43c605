import { QueryError } from '@tenonjs/database'
import { notFound } from './api-error.js'

/** For the insert of a row whose article may have been deleted since it was looked up. */
export function articleGone(error: unknown): never {
  throw error instanceof QueryError && error.kind === 'foreign-key' ? notFound('article') : error
}
