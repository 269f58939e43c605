import { TenonError } from '@tenonjs/contracts'
import { HttpError } from '@tenonjs/http-message'
import { applyChange, copyChange, type Change, type SessionState } from '../data/change.js'

export function conflict(details: string, cause?: unknown): HttpError {
  return new HttpError(409, 'Another request changed the session meanwhile', {
    code: 'TENON_SESSION_CONFLICT',
    details: [details],
    hint: 'Nothing of this request was saved to the session. Repeat the request.',
    cause,
  })
}

/** Makes a request's changes again, on what the store holds now. */
export function replay(state: SessionState, changes: readonly Change[]): void {
  try {
    for (const change of changes) applyChange(state, copyChange(change))
  } catch (cause) {
    throw cause instanceof TenonError ? conflict(cause.summary, cause) : cause
  }
}
