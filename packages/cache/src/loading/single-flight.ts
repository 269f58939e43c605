import type { Lease } from '../record.js'
import type { Snapshot } from '../records.js'
import { Flights, type Flight } from './flights.js'
import { Holder, nextLease } from './holder.js'
import type { Job, Loading } from './job.js'
import { isInsideLoad, runMarked } from './nesting.js'
import { isLive, watch } from './watcher.js'

const nameOf = (lease: Lease): string => `${lease.token},${lease.turn}`

/**
 * Makes concurrent misses share one load. A caller joins a load only by finding its lease in the
 * store, so nobody who comes after a delete, from whichever process, joins a load from before it.
 */
export class SingleFlight {
  readonly #loading: Loading
  readonly #byLease: Flights
  /** Loads that have asked for a lease and so have not begun: they are fresh for any caller. */
  readonly #claims = new Map<string, Flight>()
  readonly #withoutStore: Flights

  constructor(loading: Loading) {
    this.#loading = loading
    this.#byLease = new Flights(loading.timeoutMs)
    this.#withoutStore = new Flights(loading.timeoutMs)
  }

  async load(job: Job, first: Snapshot): Promise<unknown> {
    const deadline = performance.now() + 2 * this.#loading.timeoutMs
    let seen = first
    let outcome: Awaited<Flight>
    try {
      while (!(outcome = await this.#step(job, seen))) {
        seen = await this.#loading.records.read(job.key)
        if (seen.value !== undefined) return seen.value
        if (performance.now() > deadline) break
      }
    } catch (error) {
      if (seen.value === undefined) return this.loadWithoutStore(job, error)
      this.#loading.reporter.outage(job.key, error)
      return seen.value
    }
    return job.open(outcome ?? (await job.run()))
  }

  /** Loads while the store is failing. Callers in this process still share the load. */
  async loadWithoutStore(job: Job, failure: unknown): Promise<unknown> {
    this.#loading.reporter.outage(job.key, failure)
    const slot = this.#loading.records.slot(job.key)
    const joined = isInsideLoad(this.#loading, job.key) ? undefined : this.#withoutStore.get(slot)
    if (joined) return job.open((await joined) ?? (await job.run()))
    const work = runMarked(this.#loading, job)
    void this.#withoutStore.share(slot, work)
    return job.open(await work)
  }

  /** Keeps later callers out of a load that has no lease to revoke. */
  forget(key: string): void {
    this.#withoutStore.forget(this.#loading.records.slot(key))
  }

  forgetAll(): void {
    this.#withoutStore.forgetAll()
  }

  #step(job: Job, seen: Snapshot): Flight {
    const { lease, payload } = seen.record
    const slot = this.#loading.records.slot(job.key)
    const flight = (lease && this.#byLease.get(nameOf(lease))) ?? this.#claims.get(slot)
    const held = lease !== undefined && isLive(this.#loading, job, lease)
    if (!flight && !held) return this.#claim(job, seen, slot)
    if (payload !== undefined) return Promise.resolve({ payload })
    if (isInsideLoad(this.#loading, job.key)) return job.run()
    return flight ?? this.#byLease.share(nameOf(lease!), watch(this.#loading, job, seen))
  }

  #claim(job: Job, seen: Snapshot, slot: string): Flight {
    const lease = nextLease(this.#loading, seen.record.lease)
    const holder = new Holder(this.#loading, job, lease, seen)
    const work = holder
      .claim()
      .finally(() => this.#claims.delete(slot))
      .then((won) => (won ? holder.load() : undefined))
    this.#claims.set(slot, this.#byLease.share(nameOf(lease), work))
    if (seen.value === undefined) return work
    return work.then((outcome) => {
      if (!outcome || !('error' in outcome)) return outcome
      const message = 'A refresh failed, so the old cached value is served'
      this.#loading.reporter.warn(message, job.key, outcome.error)
      return { payload: seen.record.payload }
    })
  }
}
