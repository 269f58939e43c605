import { messageOf } from '@tenonjs/contracts'
import type { Lease } from '../record.js'
import type { Loading, Outcome } from './job.js'

/** How an outcome that is not cached reaches the processes that waited for it. */
type Post =
  | { readonly result?: string | undefined }
  | { readonly thrown: string }
  | { readonly errorFields: Readonly<Record<string, unknown>> }

const POST_LIFE_MS = 10_000

const keyOf = (lease: Lease): string => `~load:${lease.token}`

export function postOutcome(loading: Loading, lease: Lease, outcome: Outcome): Promise<void> {
  const post =
    'error' in outcome ? describeError(loading, outcome.error) : { result: outcome.payload }
  return loading.records.write(keyOf(lease), {
    payload: loading.payloads.encode(keyOf(lease), JSON.stringify(post)),
    expiresAt: Date.now() + POST_LIFE_MS,
  })
}

export async function fetchOutcome(loading: Loading, lease: Lease): Promise<Outcome | undefined> {
  const { value } = await loading.records.read(keyOf(lease))
  if (typeof value !== 'string') return undefined
  const post = JSON.parse(value) as Post
  if ('thrown' in post) return { error: loading.payloads.decode(post.thrown) }
  if ('errorFields' in post) return { error: Object.assign(new Error(), post.errorFields) }
  return { payload: post.result }
}

/** The error itself if the serializer keeps its class, or else its name, message and plain fields. */
function describeError({ payloads }: Loading, error: unknown): Post {
  try {
    const thrown = payloads.encode('', error)
    const copy = payloads.decode(thrown)
    if (copy instanceof Error === error instanceof Error) return { thrown }
  } catch {
    // Most errors are of a class that is not registered.
  }
  const { name = 'Error', stack } = Object(error) as Partial<Error>
  const fields = Object.entries(Object(error) as object).filter(([, value]) =>
    ['string', 'number', 'boolean'].includes(typeof value),
  )
  return { errorFields: { ...Object.fromEntries(fields), name, stack, message: messageOf(error) } }
}
