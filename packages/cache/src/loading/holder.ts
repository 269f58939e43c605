import { randomUUID } from 'node:crypto'
import { MAX_TIMER_MS } from '@tenonjs/support'
import { NOTHING, type Lease } from '../record.js'
import type { Snapshot } from '../records.js'
import type { Job, Loading, Outcome } from './job.js'
import { LeasedKey } from './leased-key.js'
import { runMarked } from './nesting.js'
import { postOutcome } from './outcome-post.js'

const RENEWALS_PER_LEASE = 4

/** A new lease, or the next turn of an abandoned one, whose holder may yet finish and store. */
export function nextLease({ leaseMs, timeoutMs }: Loading, abandoned?: Lease): Lease {
  const until = Date.now() + Math.min(leaseMs, timeoutMs)
  if (abandoned) return { ...abandoned, turn: abandoned.turn + 1, until }
  return { token: randomUUID(), turn: 0, until, awaited: false }
}

/** The caller that loads a key: it takes the lease, keeps it alive, and stores the result. */
export class Holder {
  readonly #loading: Loading
  readonly #job: Job
  readonly #lease: Lease
  readonly #seen: Snapshot
  #key!: LeasedKey
  #running = false

  constructor(loading: Loading, job: Job, lease: Lease, seen: Snapshot) {
    this.#loading = loading
    this.#job = job
    this.#lease = lease
    this.#seen = seen
  }

  async claim(): Promise<boolean> {
    const { records } = this.#loading
    const record = { ...this.#seen.record, lease: this.#lease }
    const claimed = await records.replace(this.#job.key, this.#seen, record, true)
    if (claimed) this.#key = new LeasedKey(records, this.#job.key, this.#lease.token, claimed)
    return claimed !== undefined
  }

  /** Never rejects: once the loader has run, its outcome stands whatever the store does. */
  async load(): Promise<Outcome> {
    const renewals = this.#keepAlive()
    this.#running = true
    const outcome = await runMarked(this.#loading, this.#job)
    this.#running = false
    clearInterval(renewals)
    try {
      if ('error' in outcome || !outcome.keep) await this.#release(outcome)
      else await this.#key.update(() => this.#job.record(outcome.payload))
    } catch (error) {
      this.#loading.reporter.warn('A loaded value could not be cached', this.#job.key, error)
      // Not awaited, as the store may be hanging. If this fails too, the lease runs out.
      this.#release(outcome).catch(() => {})
    }
    return outcome
  }

  #keepAlive(): NodeJS.Timeout {
    const { leaseMs, timeoutMs, reporter } = this.#loading
    const deadline = Date.now() + timeoutMs
    const renew = (): void => {
      if (Date.now() >= deadline) return clearInterval(timer)
      const until = Math.min(Date.now() + leaseMs, deadline)
      this.#key
        .update((record, lease) => {
          const mine = this.#running && lease.turn === this.#lease.turn
          return mine ? { ...record, lease: { ...lease, until } } : undefined
        }, true)
        .catch((error: unknown) => reporter.outage(this.#job.key, error))
    }
    const timer = setInterval(renew, Math.min(leaseMs / RENEWALS_PER_LEASE, MAX_TIMER_MS))
    return timer.unref()
  }

  async #release(outcome: Outcome): Promise<void> {
    await this.#key.update(async (record, lease) => {
      if (lease.turn !== this.#lease.turn) return undefined
      if ('error' in outcome && record.payload !== undefined && record.expiresAt > Date.now()) {
        // The old value stays, and so does the lease, to space out the next refresh.
        const until = Math.min(Date.now() + this.#job.lockMs, record.expiresAt)
        return { ...record, lease: { ...lease, until } }
      }
      if (lease.awaited) await postOutcome(this.#loading, lease, outcome)
      return NOTHING
    })
  }
}
