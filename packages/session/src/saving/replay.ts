import { TenonError } from '@tenonjs/contracts'
import { HttpError } from '@tenonjs/http-message'
import { describeValue } from '@tenonjs/support'
import { applyChange, copyChange, type Change, type SessionState } from '../data/change.js'
import { encode, type LiveRecord } from '../payload.js'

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

/** @param before The size it had. Under a lowered limit, a session may still shrink. */
export function encodeWithin(limit: number, record: LiveRecord, before = 0): string {
  const payload = encode(record)
  if (payload.length <= Math.max(limit, before)) return payload
  const { data, input } = record.values
  const sizeOf = (value: unknown): number =>
    encode({ values: { data: { value } }, flashes: [], createdAt: 0 }).length
  const parts = Object.entries(data).map(([key, value]) => [describeValue(key), value] as const)
  const [largest] = [...parts, ['the old input', input] as const]
    .map(([name, value]) => ({ name, size: sizeOf(value) }))
    .sort((a, b) => b.size - a.size)
  throw new TenonError(
    'TENON_SESSION_TOO_LARGE',
    `the session would take ${payload.length} bytes, over its limit of ${limit}`,
    {
      details: [`Its largest part is ${largest?.name}. Nothing of this request was saved to it.`],
      hint: 'Keep large values in a database or a cache, or raise session.maxSize.',
    },
  )
}
