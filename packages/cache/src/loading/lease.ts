import { randomUUID } from 'node:crypto'
import { MAX_TIMER_MS } from '@tenonjs/support'
import { backOff, retryOnConflict } from '../async.js'
import type { RecordStore, Snapshot } from '../record-store.js'
import { EMPTY_RECORD, valueRecord, type CacheRecord, type Lease } from '../record.js'
import { runTracked, type LoadContext, type Loader, type LoadResult } from './loader.js'
import { readSharedResult, shareResult } from './shared-result.js'
import type { PendingLoad } from './single-flight.js'

const RENEWALS_PER_LEASE = 4

/** A new lease, or the next turn of one that has run out. */
export function nextLease({ leaseMs, timeoutMs }: LoadContext, abandoned?: Lease): Lease {
  const until = Date.now() + Math.min(leaseMs, timeoutMs)
  if (abandoned) return { ...abandoned, turn: abandoned.turn + 1, until }
  return { token: randomUUID(), turn: 0, until, awaited: false }
}

/** One load under a lease: it acquires the lease, renews it, and stores the result. */
export class LeasedLoad {
  readonly #context: LoadContext
  readonly #loader: Loader
  readonly #lease: Lease
  readonly #seen: Snapshot
  #key!: LeasedKey
  #running = false

  constructor(context: LoadContext, loader: Loader, lease: Lease, seen: Snapshot) {
    this.#context = context
    this.#loader = loader
    this.#lease = lease
    this.#seen = seen
  }

  async acquire(): Promise<boolean> {
    const { records } = this.#context
    const record = { ...this.#seen.record, lease: this.#lease }
    const acquired = await records.replace(this.#loader.key, this.#seen, record, true)
    if (acquired) this.#key = new LeasedKey(records, this.#loader.key, this.#lease.token, acquired)
    return acquired !== undefined
  }

  /** Never rejects: once the loader has run, a failure of the store is only logged. */
  async load(): Promise<LoadResult> {
    const renewals = this.#keepAlive()
    this.#running = true
    const result = await runTracked(this.#context, this.#loader)
    this.#running = false
    clearInterval(renewals)
    try {
      if ('error' in result || !result.ttlMs) await this.#release(result)
      else await this.#key.update(() => valueRecord(result.payload, result.ttlMs!))
    } catch (error) {
      this.#context.reporter.warn('A loaded value could not be cached', this.#loader.key, error)
      // Not awaited, as the store may be hanging. If this fails too, the lease runs out.
      this.#release(result).catch(() => {})
    }
    return result
  }

  #keepAlive(): NodeJS.Timeout {
    const { leaseMs, timeoutMs, reporter } = this.#context
    const deadline = Date.now() + timeoutMs
    const renew = (): void => {
      if (Date.now() >= deadline) return clearInterval(timer)
      const until = Math.min(Date.now() + leaseMs, deadline)
      this.#key
        .update((record, lease) => {
          const mine = this.#running && lease.turn === this.#lease.turn
          return mine ? { ...record, lease: { ...lease, until } } : undefined
        }, true)
        .catch((error: unknown) => reporter.outage(this.#loader.key, error))
    }
    const timer = setInterval(renew, Math.min(leaseMs / RENEWALS_PER_LEASE, MAX_TIMER_MS))
    return timer.unref()
  }

  async #release(result: LoadResult): Promise<void> {
    await this.#key.update(async (record, lease) => {
      if (lease.turn !== this.#lease.turn) return undefined
      if ('error' in result && record.payload !== undefined && record.expiresAt > Date.now()) {
        // The old value stays, and so does the lease, to space out the next refresh.
        const until = Math.min(Date.now() + this.#loader.lockMs, record.expiresAt)
        return { ...record, lease: { ...lease, until } }
      }
      if (lease.awaited) await shareResult(this.#context, lease, result)
      return EMPTY_RECORD
    })
  }
}

type Change = (
  record: CacheRecord,
  lease: Lease,
) => CacheRecord | undefined | Promise<CacheRecord | undefined>

/** A key that can be written only while it carries one lease's token. */
export class LeasedKey {
  readonly #records: RecordStore
  readonly #key: string
  readonly #token: string
  #seen: Snapshot

  constructor(records: RecordStore, key: string, token: string, seen: Snapshot) {
    this.#records = records
    this.#key = key
    this.#token = token
    this.#seen = seen
  }

  /** Writes the record that `change` returns, if it returns one and the lease still stands. */
  update(change: Change, pinned = false): Promise<boolean> {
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
export function isLive({ timeoutMs }: LoadContext, loader: Loader, lease: Lease): boolean {
  const left = lease.until - Date.now()
  return left > 0 && left <= 2 * Math.max(timeoutMs, loader.lockMs)
}

/** Waits for a load in another process, until it ends or its lease runs out. */
export async function waitForOtherProcess(
  context: LoadContext,
  loader: Loader,
  seen: Snapshot,
): PendingLoad {
  const { records, timeoutMs } = context
  const watched = seen.record.lease!
  const deadline = performance.now() + timeoutMs
  await new LeasedKey(records, loader.key, watched.token, seen).update(
    (record, lease) =>
      lease.awaited ? undefined : { ...record, lease: { ...lease, awaited: true } },
    true,
  )
  for (let attempt = 2; performance.now() < deadline; attempt++) {
    await backOff(attempt)
    const { payload, lease } = (await records.read(loader.key)).record
    if (payload !== undefined) return { payload }
    if (lease?.token !== watched.token) return readSharedResult(context, watched)
    if (lease.turn !== watched.turn || !isLive(context, loader, lease)) break
  }
  return undefined
}
