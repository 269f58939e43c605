import type { Lease } from '../record.js'
import type { Loading, Outcome } from './job.js'
import { packError, unpackError, type RemoteError } from './remote-error.js'

/** How an outcome that is not cached reaches the processes that waited for it. */
interface Post {
  readonly payload?: string | undefined
  readonly error?: RemoteError
}

const POST_LIFE_MS = 10_000

const keyOf = (lease: Lease): string => `~load:${lease.token}`

export function postOutcome(
  { records, payloads }: Loading,
  lease: Lease,
  outcome: Outcome,
): Promise<void> {
  const post: Post =
    'error' in outcome
      ? { error: packError(payloads, outcome.error) }
      : { payload: outcome.payload }
  return records.write(keyOf(lease), {
    payload: payloads.encode(keyOf(lease), JSON.stringify(post)),
    expiresAt: Date.now() + POST_LIFE_MS,
  })
}

export async function fetchOutcome(
  { records, payloads }: Loading,
  lease: Lease,
): Promise<Outcome | undefined> {
  const { value } = await records.read(keyOf(lease))
  if (typeof value !== 'string') return undefined
  const { payload, error } = JSON.parse(value) as Post
  return error ? { error: await unpackError(payloads, error) } : { payload }
}
