import { randomUUID } from 'node:crypto'
import { valueRecord } from '../record.js'
import { openTransaction } from '../transactions.js'
import { LeasedKey } from './lease.js'
import type { Loader } from './loader.js'

/** Runs the loader and keeps its result, to serve when a later run throws. */
export async function loadWithFallback(loader: Loader): Promise<unknown> {
  const { reporter } = loader.context
  const logOutage = (error: unknown): void => reporter.outage(loader.key, error)
  const leased = openTransaction() ? undefined : await sharedLease(loader).catch(logOutage)
  let value: unknown
  try {
    value = await loader.load()
  } catch (error) {
    const last = await lastValue(loader).catch(logOutage)
    if (last === undefined) throw error
    reporter.warn('A load failed, so its last good value is served', loader.key, error)
    return last
  }
  const result = await loader.run(() => value)
  if (leased && 'payload' in result && result.ttlMs) {
    const record = valueRecord(result.payload, result.ttlMs)
    await leased.update((_, lease) => ({ ...record, lease })).catch(logOutage)
  }
  return loader.unwrap(result)
}

async function lastValue({ context, key }: Loader): Promise<unknown> {
  return (await context.records.read(key)).value
}

/** Concurrent runs share one lease, and none waits for it. A delete revokes it, so none stores. */
async function sharedLease(loader: Loader): Promise<LeasedKey | undefined> {
  const { key, context } = loader
  const { records } = context
  let seen = await records.read(key)
  if (!seen.record.lease) {
    const lease = { token: randomUUID(), turn: 0, until: 0, awaited: false }
    seen =
      (await records.replace(key, seen, { ...seen.record, lease })) ?? (await records.read(key))
  }
  return seen.record.lease && new LeasedKey(loader, seen)
}
