import { isDeepStrictEqual } from 'node:util'
import { TenonError } from '@tenonjs/contracts'
import { describeValue, parseDuration } from '@tenonjs/support'
import type { RememberOptions, SkipResults } from '../cache-options.js'
import type { CacheRecord } from '../record.js'
import type { Records, Snapshot } from '../records.js'
import type { Reporter } from '../reporter.js'
import { parseTtl, type Ttl } from '../ttl.js'
import type { Payloads } from '../values/payloads.js'

/** What the loads of one cache have in common. */
export interface Loading {
  readonly records: Records
  readonly payloads: Payloads
  readonly reporter: Reporter
  readonly skipResults: SkipResults
  readonly leaseMs: number
  readonly timeoutMs: number
}

/** How a load ended. A loader's error travels as data, so that a rejection is always the store's. */
export type Outcome =
  { readonly payload: string | undefined; readonly keep?: boolean } | { readonly error: unknown }

const DEFAULT_LOCK_MS = 10_000

/** One call's loader, with the rules for storing its result. */
export class Job {
  readonly key: string
  readonly load: () => unknown
  readonly lockMs: number
  readonly #loading: Loading
  readonly #ttlMs: number
  readonly #jitterMs: number
  readonly #aheadMs: number
  readonly #skip: SkipResults

  constructor(
    loading: Loading,
    key: string,
    ttl: Ttl,
    load: () => unknown,
    options: RememberOptions | undefined,
  ) {
    this.key = key
    this.load = load
    this.#loading = loading
    this.#ttlMs = parseTtl(ttl)
    this.#jitterMs = options?.jitter === undefined ? 0 : parseDuration(options.jitter, 'jitter')
    this.#aheadMs = options?.ahead === undefined ? 0 : parseDuration(options.ahead, 'ahead')
    this.lockMs =
      options?.lock === undefined ? DEFAULT_LOCK_MS : parseDuration(options.lock, 'lock')
    this.#skip = options?.skipResults ?? loading.skipResults
    if (typeof load !== 'function') {
      throw new TenonError(
        'TENON_INVALID_OPTIONS',
        `the loader of "${key}" must be a function, but is ${describeValue(load)}`,
        { hint: "Write cache.remember(key, '10m', () => load())." },
      )
    }
  }

  /** Whether there is a value that is not yet due for a refresh. */
  isServedBy({ value, record }: Snapshot): boolean {
    if (value === undefined) return false
    return this.#aheadMs === 0 || record.expiresAt - Date.now() > this.#aheadMs
  }

  keeps(result: unknown): boolean {
    if (result === undefined || this.#ttlMs === 0) return false
    if (typeof this.#skip === 'function') return !this.#skip(result as never)
    return !this.#skip.some((skipped) => isDeepStrictEqual(skipped, result))
  }

  record(payload: string | undefined): CacheRecord {
    const jitter = Math.round(Math.random() * this.#jitterMs)
    return { payload, expiresAt: Date.now() + this.#ttlMs + jitter }
  }

  async run(load: () => unknown = this.load): Promise<Outcome> {
    try {
      const result = await load()
      if (result === undefined) return { payload: undefined }
      return { payload: this.#loading.payloads.encode(this.key, result), keep: this.keeps(result) }
    } catch (error) {
      return { error }
    }
  }

  /** The caller's own copy of the result, decoded as a later hit would be. */
  open(outcome: Outcome): unknown {
    if ('error' in outcome) throw outcome.error
    return this.#loading.payloads.decode(outcome.payload)
  }
}
