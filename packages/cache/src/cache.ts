import { TenonError } from '@tenonjs/contracts'
import { assertShape, parseDuration, type Duration } from '@tenonjs/support'
import { inBatches } from './batches.js'
import { StoreLock, type CacheLock, type LockOptions } from './cache-lock.js'
import {
  optionsShape,
  storeShape,
  type CacheOptions,
  type LoadOptions,
  type RememberOptions,
} from './cache-options.js'
import type { CacheStore } from './cache-store.js'
import { untilUncontended } from './contention.js'
import { Counters } from './counters.js'
import { LateEvictions } from './late-evictions.js'
import { loadWithFallback } from './loading/fallback.js'
import { Job, type Loading } from './loading/job.js'
import { SingleFlight } from './loading/single-flight.js'
import { pairsOf, type KeyedValues } from './pairs.js'
import { NOTHING, type CacheRecord } from './record.js'
import { Records, type Snapshot } from './records.js'
import { Reporter } from './reporter.js'
import { storeKey } from './store-key.js'
import { parseTtl, type Ttl } from './ttl.js'
import { Payloads } from './values/payloads.js'

/** A cache over one store. Inject it for the default store. Every read gives a fresh copy. */
export class Cache {
  readonly #store: CacheStore
  readonly #prefix: string
  readonly #reporter: Reporter
  readonly #payloads: Payloads
  readonly #records: Records
  readonly #counters: Counters
  readonly #loading: Loading
  readonly #flights: SingleFlight
  readonly #late: LateEvictions

  constructor(store: CacheStore, options: CacheOptions = {}) {
    assertShape(storeShape, store, 'cache store')
    assertShape(optionsShape, options, 'cache options')
    this.#store = store
    this.#prefix = storeKey('', options.prefix ?? 'c:')
    this.#reporter = new Reporter(options.name ?? 'default', options.logger, options.events)
    this.#payloads = new Payloads(options.serializer, options.classes)
    this.#records = new Records(store, this.#payloads, this.#reporter)
    this.#counters = new Counters(this.#records, this.#payloads)
    this.#loading = {
      records: this.#records,
      payloads: this.#payloads,
      reporter: this.#reporter,
      skipResults: options.skipResults ?? [],
      leaseMs: parseDuration(options.lease ?? '5s'),
      timeoutMs: parseDuration(options.loadTimeout ?? '30s'),
    }
    this.#flights = new SingleFlight(this.#loading)
    this.#late = new LateEvictions(
      { delete: (key) => this.#write(key, NOTHING), clear: (prefix) => this.#clear(prefix) },
      this.#reporter,
    )
  }

  /** Who sees this cache's entries. */
  get scope(): CacheStore['scope'] {
    return this.#store.scope
  }

  /** The value, or on a miss `fallback` or `undefined`. */
  get<T = unknown>(key: string): Promise<T | undefined>
  get<T>(key: string, fallback: T): Promise<T>
  async get(key: string, fallback?: unknown): Promise<unknown> {
    const reading = this.#records.read(this.#key(key))
    const { value } = reading instanceof Promise ? await reading : reading
    this.#reporter.read(key, value !== undefined)
    return value === undefined ? fallback : value
  }

  /** An object with every key asked for. */
  getMany<T = unknown>(keys: readonly string[]): Promise<Record<string, T | undefined>>
  getMany<T>(keys: readonly string[], fallback: T): Promise<Record<string, T>>
  async getMany(keys: readonly string[], fallback?: unknown): Promise<Record<string, unknown>> {
    const pairs = await inBatches(
      keys,
      async (key) => [key, await this.get(key, fallback)] as const,
    )
    return Object.fromEntries(pairs)
  }

  async has(key: string): Promise<boolean> {
    return (await this.#records.read(this.#key(key))).value !== undefined
  }

  async set(key: string, value: unknown, ttl: Ttl = 'forever'): Promise<void> {
    await this.#set(this.#key(key), this.#record(key, value, ttl))
  }

  /** Stores nothing if a value is refused. The writes themselves are not one transaction. */
  async setMany(values: KeyedValues, ttl: Ttl = 'forever'): Promise<void> {
    const writes = pairsOf(values).map(
      ([key, value]) => [this.#key(key), this.#record(key, value, ttl)] as const,
    )
    await inBatches(writes, ([key, record]) => this.#set(key, record))
  }

  /** Stores the value only if the key has none, atomically. Tells whether it did. */
  async add(key: string, value: unknown, ttl: Ttl = 'forever'): Promise<boolean> {
    const fullKey = this.#key(key)
    const record = this.#record(key, value, ttl)
    return untilUncontended(fullKey, async () => {
      const seen = await this.#records.read(fullKey)
      if (seen.value !== undefined) return false
      if (!(await this.#records.replace(fullKey, seen, record))) return undefined
      this.#late.spare(fullKey)
      return true
    })
  }

  /** Adds to a whole number atomically, from 0. `ttl` applies only when this creates the counter. */
  async increment(key: string, by = 1, ttl: Ttl = 'forever'): Promise<number> {
    const fullKey = this.#key(key)
    this.#late.spare(fullKey)
    return this.#counters.increment(fullKey, by, parseTtl(ttl))
  }

  /** In a database transaction, it deletes now and again when that ends. So does `clear`. */
  async delete(key: string): Promise<void> {
    const fullKey = this.#key(key)
    this.#late.plan('delete', fullKey)
    await this.#write(fullKey, NOTHING)
  }

  async deleteMany(keys: readonly string[]): Promise<void> {
    await inBatches(keys, (key) => this.delete(key))
  }

  /** Removes this cache's entries, or those whose key starts with `prefix`. Locks stay held. */
  async clear(prefix = ''): Promise<void> {
    const fullPrefix = this.#key(prefix)
    if (fullPrefix === '' && this.scope === 'shared') {
      throw new TenonError(
        'TENON_CACHE_NO_PREFIX',
        `cannot clear store "${this.#reporter.store}": with no prefix, any key could be its own`,
        { hint: 'Give the store a prefix, or pass one to clear().' },
      )
    }
    this.#late.plan('clear', fullPrefix)
    await this.#clear(fullPrefix)
  }

  /**
   * The cached value, or else the result of `load`, which is stored unless it is `undefined`.
   * Concurrent misses share one load, across processes too. If the store fails, `load` still runs.
   */
  async remember<T>(
    key: string,
    ttl: Ttl,
    load: () => T,
    options?: RememberOptions,
  ): Promise<Awaited<T>> {
    const job = new Job(this.#loading, this.#key(key), ttl, load, options)
    let seen: Snapshot
    try {
      const reading = this.#records.read(job.key)
      seen = reading instanceof Promise ? await reading : reading
    } catch (error) {
      this.#reporter.read(key, false)
      return (await this.#flights.loadWithoutStore(job, error)) as Awaited<T>
    }
    this.#reporter.read(key, seen.value !== undefined)
    return (job.isServedBy(seen) ? seen.value : await this.#flights.load(job, seen)) as Awaited<T>
  }

  /** Always runs `load`, and stores its result. A result that is not stored deletes the old one. */
  async put<T>(key: string, ttl: Ttl, load: () => T, options?: LoadOptions): Promise<Awaited<T>> {
    const job = new Job(this.#loading, this.#key(key), ttl, load, options)
    const result = await load()
    let record = NOTHING
    try {
      if (job.keeps(result)) record = job.record(this.#payloads.encode(job.key, result))
    } finally {
      this.#late.plan('delete', job.key)
      await this.#write(job.key, record)
    }
    return result
  }

  /** Always runs `load`, and stores its result. If it throws, gives the last stored result. */
  async withFallback<T>(
    key: string,
    ttl: Ttl,
    load: () => T,
    options?: LoadOptions,
  ): Promise<Awaited<T>> {
    const job = new Job(this.#loading, this.#key(key), ttl, load, options)
    return (await loadWithFallback(this.#loading, job)) as Awaited<T>
  }

  /** A lock that frees itself `ttl` after it is taken. Making it takes nothing yet. */
  lock(name: string, ttl: Duration, options?: LockOptions): CacheLock {
    return new StoreLock(this.#records, this.#reporter, this.#key(name), ttl, options)
  }

  #key(key: string): string {
    return storeKey(this.#prefix, key)
  }

  #record(key: string, value: unknown, ttl: Ttl): CacheRecord {
    return { payload: this.#payloads.encode(key, value), expiresAt: Date.now() + parseTtl(ttl) }
  }

  #set(fullKey: string, record: CacheRecord): Promise<void> {
    this.#late.spare(fullKey)
    return this.#write(fullKey, record)
  }

  #clear(fullPrefix: string): Promise<void> {
    this.#flights.forgetAll()
    return this.#records.clear(fullPrefix)
  }

  #write(fullKey: string, record: CacheRecord): Promise<void> {
    this.#flights.forget(fullKey)
    return this.#records.write(fullKey, record)
  }
}
