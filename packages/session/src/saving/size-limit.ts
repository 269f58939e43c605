import { TenonError } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'
import { encode, type LiveRecord } from '../payload.js'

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
