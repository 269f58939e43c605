import { MAX_TIMER_MS } from '@tenonjs/support'
import type { Snapshot } from '../record-store.js'
import type { Lease } from '../record.js'
import { acquireLease, isLive, loadUnderLease, nextLease, waitForOtherProcess } from './lease.js'
import {
  isInsideLoad,
  runTracked,
  type LoadContext,
  type Loader,
  type LoadResult,
} from './loader.js'

/** A load that other callers can wait for. `undefined` tells them to read the store again. */
type PendingLoad = Promise<LoadResult | undefined>

const nameOf = (lease: Lease): string => `${lease.token},${lease.turn}`

/**
 * Makes concurrent misses share one load. A caller joins a load only by finding its lease in the
 * store, so nobody who comes after a delete, from whichever process, joins a load from before it.
 */
export class SingleFlight {
  readonly #context: LoadContext
  readonly #byLease = new Map<string, PendingLoad>()
  /** Loads that are still acquiring their lease. They have read nothing yet, so anyone may join. */
  readonly #acquiring = new Map<string, PendingLoad>()
  readonly #withoutStore = new Map<string, PendingLoad>()

  constructor(context: LoadContext) {
    this.#context = context
  }

  async load(loader: Loader, first: Snapshot): Promise<unknown> {
    const deadline = performance.now() + 2 * this.#context.timeoutMs
    let seen = first
    let result: Awaited<PendingLoad>
    try {
      while (!(result = await this.#joinOrStart(loader, seen))) {
        seen = await this.#context.records.read(loader.key)
        if (seen.value !== undefined) return seen.value
        if (performance.now() > deadline) break
      }
    } catch (error) {
      if (seen.value === undefined) return this.loadWithoutStore(loader, error)
      this.#context.reporter.outage(loader.key, error)
      return seen.value
    }
    return loader.unwrap(result ?? (await loader.run()))
  }

  /** Loads while the store is failing. Callers in this process still share the load. */
  async loadWithoutStore(loader: Loader, failure: unknown): Promise<unknown> {
    this.#context.reporter.outage(loader.key, failure)
    const scopedKey = this.#context.records.scopedKey(loader.key)
    const joined = isInsideLoad(loader) ? undefined : this.#withoutStore.get(scopedKey)
    if (joined) return loader.unwrap((await joined) ?? (await loader.run()))
    const work = runTracked(loader)
    void this.#share(this.#withoutStore, scopedKey, work)
    return loader.unwrap(await work)
  }

  /** After a write, keeps later callers from joining a load that runs without the store. */
  forget(key: string): void {
    this.#withoutStore.delete(this.#context.records.scopedKey(key))
  }

  forgetAll(): void {
    this.#withoutStore.clear()
  }

  #joinOrStart(loader: Loader, seen: Snapshot): PendingLoad {
    const { lease, payload } = seen.record
    const scopedKey = this.#context.records.scopedKey(loader.key)
    const pending = (lease && this.#byLease.get(nameOf(lease))) ?? this.#acquiring.get(scopedKey)
    const held = lease !== undefined && isLive(loader, lease)
    if (!pending && !held) return this.#start(loader, seen, scopedKey)
    if (payload !== undefined) return Promise.resolve({ payload })
    if (isInsideLoad(loader)) return loader.run()
    return pending ?? this.#share(this.#byLease, nameOf(lease!), waitForOtherProcess(loader, seen))
  }

  #start(loader: Loader, seen: Snapshot, scopedKey: string): PendingLoad {
    const lease = nextLease(this.#context, seen.record.lease)
    const work = acquireLease(loader, lease, seen)
      .finally(() => this.#acquiring.delete(scopedKey))
      .then((leased) => leased && loadUnderLease(loader, leased))
    this.#acquiring.set(scopedKey, this.#share(this.#byLease, nameOf(lease), work))
    if (seen.value === undefined) return work
    return work.then((result) => {
      if (!result || !('error' in result)) return result
      const message = 'A refresh failed, so the old cached value is served'
      this.#context.reporter.warn(message, loader.key, result.error)
      return { payload: seen.record.payload }
    })
  }

  /** Lets others find `work` in `loads` and join it, until it settles or its time is up. */
  #share(loads: Map<string, PendingLoad>, name: string, work: PendingLoad): PendingLoad {
    const limitMs = Math.min(this.#context.timeoutMs, MAX_TIMER_MS)
    const pending: PendingLoad = new Promise((resolve, reject) => {
      const end = (): void => {
        clearTimeout(timer)
        if (loads.get(name) === pending) loads.delete(name)
      }
      const timer = setTimeout(() => {
        end()
        resolve(undefined)
      }, limitMs).unref()
      work.finally(end).then(resolve, reject)
    })
    // Whoever started the work handles its failure, and there may be nobody else.
    pending.catch(() => {})
    loads.set(name, pending)
    return pending
  }
}
