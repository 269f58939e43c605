import { backOff } from '../backoff.js'
import type { Lease } from '../record.js'
import type { Snapshot } from '../records.js'
import type { Flight } from './flights.js'
import type { Job, Loading } from './job.js'
import { LeasedKey } from './leased-key.js'
import { fetchOutcome } from './outcome-post.js'

/** Whether a lease's holder counts as alive. No honest clock grants one far into the future. */
export function isLive({ timeoutMs }: Loading, job: Job, lease: Lease): boolean {
  const left = lease.until - Date.now()
  return left > 0 && left <= 2 * Math.max(timeoutMs, job.lockMs)
}

/** Waits for a load in another process, until it ends or its holder falls silent. */
export async function watch(loading: Loading, job: Job, seen: Snapshot): Flight {
  const { records, timeoutMs } = loading
  const watched = seen.record.lease!
  const deadline = performance.now() + timeoutMs
  await new LeasedKey(records, job.key, watched.token, seen).update(
    (record, lease) =>
      lease.awaited ? undefined : { ...record, lease: { ...lease, awaited: true } },
    true,
  )
  for (let attempt = 2; performance.now() < deadline; attempt++) {
    await backOff(attempt)
    const { payload, lease } = (await records.read(job.key)).record
    if (payload !== undefined) return { payload }
    if (lease?.token !== watched.token) return fetchOutcome(loading, watched)
    if (lease.turn !== watched.turn || !isLive(loading, job, lease)) break
  }
  return undefined
}
