import { randomUUID } from 'node:crypto'
import { MAX_TIMER_MS } from '@tenonjs/support'
import { backOff, retryOnConflict } from '../async.js'
import type { RecordStore, Snapshot } from '../record-store.js'
import { EMPTY_RECORD, valueRecord, type CacheRecord, type Lease } from '../record.js'
import { runTracked, type LoadContext, type Loader, type LoadResult } from './loader.js'
import { readSharedResult, shareResult } from './shared-result.js'

const RENEWALS_PER_LEASE = 4

/** A new lease, or the next turn of one that has run out. */
export function nextLease({ leaseMs, timeoutMs }: LoadContext, abandoned?: Lease): Lease {
  const until = Date.now() + Math.min(leaseMs, timeoutMs)
  if (abandoned) return { ...abandoned, turn: abandoned.turn + 1, until }
  return { token: randomUUID(), turn: 0, until, awaited: false }
}

/** Writes the lease into the key, unless someone else has written since the key was `seen`. */
export async function acquireLease(
  loader: Loader,
  lease: Lease,
  seen: Snapshot,
): Promise<LeasedKey | undefined> {
  const { records } = loader.context
  const acquired = await records.replace(loader.key, seen, { ...seen.record, lease }, true)
  return acquired && new LeasedKey(loader, acquired)
}

/**
 * Runs a loader while renewing its turn of the lease, and stores the result.
 * Never rejects: once the loader has run, a failure of the store is only logged.
 */
export async function loadUnderLease(loader: Loader, leased: LeasedKey): Promise<LoadResult> {
  const stopRenewing = keepAlive(loader, leased)
  const result = await runTracked(loader)
  stopRenewing()
  try {
    if ('error' in result || !result.ttlMs) await release(loader, leased, result)
    else await leased.update(() => valueRecord(result.payload, result.ttlMs!))
  } catch (error) {
    loader.context.reporter.warn('A loaded value could not be cached', loader.key, error)
    // Not awaited, as the store may be hanging. If this fails too, the lease runs out.
    release(loader, leased, result).catch(() => {})
  }
  return result
}

function keepAlive({ context, key }: Loader, leased: LeasedKey): () => void {
  const { leaseMs, timeoutMs, reporter } = context
  const deadline = Date.now() + timeoutMs
  let running = true
  const renew = (): void => {
    if (Date.now() >= deadline) return clearInterval(timer)
    const until = Math.min(Date.now() + leaseMs, deadline)
    const extend: LeaseUpdate = (record, lease) =>
      running && lease.turn === leased.turn ? { ...record, lease: { ...lease, until } } : undefined
    leased.update(extend, true).catch((error: unknown) => reporter.outage(key, error))
  }
  const timer = setInterval(renew, Math.min(leaseMs / RENEWALS_PER_LEASE, MAX_TIMER_MS)).unref()
  return () => {
    running = false
    clearInterval(timer)
  }
}

function release(loader: Loader, leased: LeasedKey, result: LoadResult): Promise<boolean> {
  return leased.update(async (record, lease) => {
    if (lease.turn !== leased.turn) return undefined
    if ('error' in result && record.payload !== undefined && record.expiresAt > Date.now()) {
      // The old value stays, and so does the lease, to space out the next refresh.
      const until = Math.min(Date.now() + loader.lockMs, record.expiresAt)
      return { ...record, lease: { ...lease, until } }
    }
    if (lease.awaited) await shareResult(loader.context, lease, result)
    return EMPTY_RECORD
  })
}

type LeaseUpdate = (
  record: CacheRecord,
  lease: Lease,
) => CacheRecord | undefined | Promise<CacheRecord | undefined>

/** A key that can be written only while it carries one lease's token. */
export class LeasedKey {
  readonly turn: number
  readonly #records: RecordStore
  readonly #key: string
  readonly #token: string
  #seen: Snapshot

  /** @param seen The key as it was last read or written, with the lease in it. */
  constructor({ context, key }: Loader, seen: Snapshot) {
    const { token, turn } = seen.record.lease!
    this.turn = turn
    this.#records = context.records
    this.#key = key
    this.#token = token
    this.#seen = seen
  }

  /** Writes the record that `change` returns, if it returns one and the lease still stands. */
  update(change: LeaseUpdate, pinned = false): Promise<boolean> {
    return retryOnConflict(this.#key, async () => {
      const seen = this.#seen
      const { lease } = seen.record
      const next = lease?.token === this.#token ? await change(seen.record, lease) : undefined
      if (!next) return false
      const written = await this.#records.replace(this.#key, seen, next, pinned)
      this.#seen = written ?? (await this.#records.read(this.#key))
      return written && true
    })
  }
}

/** Whether a lease is still held. One that ends far in the future came from a wrong clock. */
export function isLive({ context, lockMs }: Loader, lease: Lease): boolean {
  const left = lease.until - Date.now()
  return left > 0 && left <= 2 * Math.max(context.timeoutMs, lockMs)
}

/** Waits for a load in another process, until it ends or its lease runs out. */
export async function waitForOtherProcess(
  loader: Loader,
  seen: Snapshot,
): Promise<LoadResult | undefined> {
  const { records, timeoutMs } = loader.context
  const watched = seen.record.lease!
  const deadline = performance.now() + timeoutMs
  await new LeasedKey(loader, seen).update(
    (record, lease) =>
      lease.awaited ? undefined : { ...record, lease: { ...lease, awaited: true } },
    true,
  )
  for (let attempt = 2; performance.now() < deadline; attempt++) {
    await backOff(attempt)
    const { payload, lease } = (await records.read(loader.key)).record
    if (payload !== undefined) return { payload }
    if (lease?.token !== watched.token) return readSharedResult(loader.context, watched)
    if (lease.turn !== watched.turn || !isLive(loader, lease)) break
  }
  return undefined
}
