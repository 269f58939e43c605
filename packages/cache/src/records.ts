import { Context } from '@tenonjs/context'
import { messageOf, TenonError, token } from '@tenonjs/contracts'
import type { Awaitable, CacheStore, StoreEntry } from './cache-store.js'
import { HotValues } from './hot-values.js'
import { formatRecord, NOTHING, parseRecord, type CacheRecord } from './record.js'
import type { Reporter } from './reporter.js'
import type { Payloads } from './values/payloads.js'

/** A record as it was read, with the text that a later swap must still find. */
export interface Snapshot {
  readonly text: string | undefined
  readonly record: CacheRecord
  /** The reader's own copy, or `undefined` for a miss. */
  readonly value: unknown
}

/** How long a lease outlives a silent holder, and so the longest load that is still stored. */
const LEASE_LIFE_MS = 3_600_000
const ABSENT: Snapshot = { text: undefined, record: NOTHING, value: undefined }

/** A store seen as records. Its failures come out as Tenon errors. */
export class Records {
  readonly #store: CacheStore
  readonly #payloads: Payloads
  readonly #reporter: Reporter
  readonly #hot = new HotValues()
  readonly #requestNumber = token<number>('the cache’s number for this request')
  #requests = 0

  constructor(store: CacheStore, payloads: Payloads, reporter: Reporter) {
    this.#store = store
    this.#payloads = payloads
    this.#reporter = reporter
  }

  /** Synchronous if the store is, which spares a memory hit every wait. */
  read(key: string): Awaitable<Snapshot> {
    let text: Awaitable<string | undefined>
    try {
      text = this.#store.get(key)
    } catch (error) {
      throw this.#failure('read', key, error)
    }
    if (typeof text !== 'object') return this.#open(key, text)
    return Promise.resolve(text).then(
      (found) => this.#open(key, found),
      (error: unknown) => Promise.reject(this.#failure('read', key, error)),
    )
  }

  /** Writes whatever is there. An empty or expired record deletes the key. */
  write(key: string, record: CacheRecord): Promise<void> {
    const entry = toEntry(record, false)
    return entry
      ? this.#attempt('write', key, () => this.#store.set(key, entry))
      : this.#attempt('delete', key, () => this.#store.delete(key))
  }

  /**
   * Writes only if the key is still as it was seen.
   * @param loading Keeps the record from expiry and eviction, for its lease's sake.
   * @returns what is there now, or `undefined` if someone else wrote first.
   */
  async replace(
    key: string,
    seen: Snapshot,
    record: CacheRecord,
    loading = false,
  ): Promise<Snapshot | undefined> {
    const entry = toEntry(record, loading)
    const swapped = await this.swap(key, seen.text, entry)
    return swapped ? { text: entry?.text, record, value: undefined } : undefined
  }

  swap(key: string, expected: string | undefined, next: StoreEntry | undefined): Promise<boolean> {
    return this.#attempt('write', key, () => this.#store.swap(key, expected, next))
  }

  clear(prefix: string): Promise<void> {
    return this.#attempt('clear', prefix, () => this.#store.clear(prefix))
  }

  /** Equal for two callers only if `key` is the same entry to both, so that they may share work. */
  slot(key: string): string {
    if (this.#store.scope !== 'request' || !Context.current()) return key
    return `${key}\0${Context.getOrSet(this.#requestNumber, () => ++this.#requests)}`
  }

  #open(key: string, text: string | undefined): Snapshot {
    if (text === undefined) return ABSENT
    const hot = this.#hot.get(key, text)
    if (hot) return { text, record: hot.record, value: hot.copy() }
    try {
      const record = parseRecord(text)
      const { payload, lease } = record
      if (!lease) this.#hot.offer(key, text, record, () => this.#payloads.copier(payload))
      return { text, record, value: this.#payloads.decode(payload) }
    } catch (error) {
      this.#reporter.warn('An unreadable cache entry counts as a miss', key, error)
      return { ...ABSENT, text }
    }
  }

  async #attempt<T>(action: string, key: string, work: () => Awaitable<T>): Promise<T> {
    try {
      return await work()
    } catch (error) {
      throw this.#failure(action, key, error)
    }
  }

  #failure(action: string, key: string, cause: unknown): TenonError {
    if (cause instanceof TenonError && /^TENON_(CACHE_|NO_CONTEXT)/.test(cause.code)) return cause
    return new TenonError(
      'TENON_CACHE_STORE_FAILED',
      `cache store "${this.#reporter.store}" could not ${action} ${JSON.stringify(key.slice(0, 200))}`,
      { details: [messageOf(cause)], hint: 'Check that the store is up, then try again.', cause },
    )
  }
}

function toEntry(record: CacheRecord, loading: boolean): StoreEntry | undefined {
  let life = record.payload === undefined ? 0 : record.expiresAt - Date.now()
  if (record.lease && (loading || life <= 0)) life = Math.max(life, LEASE_LIFE_MS)
  if (life <= 0) return undefined
  return { text: formatRecord(record), ttlMs: life < Infinity ? life : undefined, pinned: loading }
}
