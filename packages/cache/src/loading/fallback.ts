import { randomUUID } from 'node:crypto'
import type { Records } from '../records.js'
import type { Job, Loading } from './job.js'
import { LeasedKey } from './leased-key.js'

/** Runs the loader and keeps its result, to serve when a later run throws. */
export async function loadWithFallback({ records, reporter }: Loading, job: Job): Promise<unknown> {
  const survive = (error: unknown): void => reporter.outage(job.key, error)
  const fenced = await fence(records, job.key).catch(survive)
  let result: unknown
  try {
    result = await job.load()
  } catch (error) {
    const last = await lastValue(records, job.key).catch(survive)
    if (last === undefined) throw error
    reporter.warn('A load failed, so its last good value is served', job.key, error)
    return last
  }
  const outcome = await job.run(() => result)
  if (fenced && 'payload' in outcome && outcome.keep) {
    const record = job.record(outcome.payload)
    await fenced.update((_, lease) => ({ ...record, lease })).catch(survive)
  }
  return job.open(outcome)
}

async function lastValue(records: Records, key: string): Promise<unknown> {
  return (await records.read(key)).value
}

/** All runs share one lease, which nobody waits for. It is there only for a delete to revoke. */
async function fence(records: Records, key: string): Promise<LeasedKey | undefined> {
  let seen = await records.read(key)
  if (!seen.record.lease) {
    const lease = { token: randomUUID(), turn: 0, until: 0, awaited: false }
    seen =
      (await records.replace(key, seen, { ...seen.record, lease })) ?? (await records.read(key))
  }
  const { lease } = seen.record
  return lease && new LeasedKey(records, key, lease.token, seen)
}
