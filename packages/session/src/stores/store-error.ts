import { inspect } from 'node:util'
import { sanitizeError } from '@tenonjs/contracts'
import { redactError } from '@tenonjs/support/component'

/** A payload from its start to the end of the line, or an id or a digest, whole or cut short. */
const SESSION_TEXT = /(?:1:)?\[?\{\\*"(?:values|ending)\b.*|1:[[{].*|[0-9a-f]{12,}/gi

/**
 * A copy of a store's error without session ids and payloads. Drivers put them in file paths,
 * command arguments and messages, and whoever reads an id in a log can take over that session.
 * They are found by their form, since a sweep meets sessions that its caller does not know.
 */
export function safeStoreError(thrown: unknown): Error {
  const found = inspect(sanitizeError(thrown), { depth: null }).match(SESSION_TEXT) ?? []
  return sanitizeError(redactError(thrown, found))
}

export function rethrowSafely(error: unknown): never {
  throw safeStoreError(error)
}
