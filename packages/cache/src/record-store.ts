import { Context } from '@tenonjs/context'
import { messageOf, TenonError, token } from '@tenonjs/contracts'
import { redactError } from '@tenonjs/support/component'
import type { Awaitable, CacheStore, StoreEntry } from './cache-store.js'
import { entryError } from './errors.js'
import type { PayloadCodec } from './payload-codec.js'
import { EMPTY_RECORD, formatRecord, parseRecord, type CacheRecord } from './record.js'
import type { Reporter } from './reporter.js'

/** A record as it was read, with the text that a later swap must still find. */
export interface Snapshot {
  readonly text: string | undefined
  readonly record: CacheRecord
  /** The reader's own copy, or `undefined` for a miss. */
  readonly value: unknown
}

/** The key and texts sent to the store, which are redacted from its errors. */
type Sent = readonly [key: string, ...texts: (string | undefined)[]]

/** How long the store keeps a lease. The result of a load that takes longer is not stored. */
const LEASE_TTL_MS = 3_600_000
const ABSENT: Snapshot = { text: undefined, record: EMPTY_RECORD, value: undefined }

/** Reads and writes records in a store, and turns its failures into Tenon errors. */
export class RecordStore {
  readonly #store: CacheStore
  readonly #payloads: PayloadCodec
  readonly #reporter: Reporter
  readonly #requestNumber = token<number>('the cache’s number for this request')
  #requests = 0

  constructor(store: CacheStore, payloads: PayloadCodec, reporter: Reporter) {
    this.#store = store
    this.#payloads = payloads
    this.#reporter = reporter
  }

  /** Synchronous if the store is, so that a memory hit awaits nothing. */
  read(key: string): Awaitable<Snapshot> {
    let text: Awaitable<string | undefined>
    try {
      text = this.#store.get(key)
    } catch (error) {
      throw this.#failure('read', [key], error)
    }
    if (typeof text !== 'object') return this.#parse(key, text)
    return Promise.resolve(text).then(
      (found) => this.#parse(key, found),
      (error: unknown) => Promise.reject(this.#failure('read', [key], error)),
    )
  }

  /** Writes unconditionally. An empty or expired record deletes the key. */
  write(key: string, record: CacheRecord): Promise<void> {
    const entry = toEntry(record, false)
    return entry
      ? this.#attempt('write', [key, entry.text], () => this.#store.set(key, entry))
      : this.#attempt('delete', [key], () => this.#store.delete(key))
  }

  /**
   * Writes only if the key is still as it was seen.
   * @param pinned Keeps the record from expiring or being evicted while its load runs.
   * @returns what is there now, or `undefined` if someone else wrote first.
   */
  async replace(
    key: string,
    seen: Snapshot,
    record: CacheRecord,
    pinned = false,
  ): Promise<Snapshot | undefined> {
    const entry = toEntry(record, pinned)
    const swapped = await this.swap(key, seen.text, entry)
    return swapped ? { text: entry?.text, record, value: undefined } : undefined
  }

  swap(key: string, expected: string | undefined, next: StoreEntry | undefined): Promise<boolean> {
    return this.#attempt('write', [key, expected, next?.text], () =>
      this.#store.swap(key, expected, next),
    )
  }

  clear(prefix: string): Promise<void> {
    return this.#attempt('clear', [prefix], () => this.#store.clear(prefix))
  }

  /** The key under which callers share work. In a per-request store it includes the request. */
  scopedKey(key: string): string {
    if (this.#store.scope !== 'request' || !Context.current()) return key
    return `${key}\0${Context.getOrSet(this.#requestNumber, () => ++this.#requests)}`
  }

  #parse(key: string, text: string | undefined): Snapshot {
    if (text === undefined) return ABSENT
    try {
      const record = parseRecord(text)
      return { text, record, value: this.#payloads.decode(record.payload) }
    } catch (error) {
      this.#reporter.warn('An unreadable cache entry counts as a miss', key, error)
      return { ...ABSENT, text }
    }
  }

  async #attempt<T>(action: string, sent: Sent, work: () => Awaitable<T>): Promise<T> {
    try {
      return await this.#reporter.trace(action, work)
    } catch (error) {
      throw this.#failure(action, sent, error)
    }
  }

  #failure(action: string, sent: Sent, error: unknown): TenonError {
    if (error instanceof TenonError && /^TENON_(CACHE_|NO_CONTEXT)/.test(error.code)) return error
    const cause = redactError(error, sent)
    const summary = `cache store "${this.#reporter.store}" could not ${action}`
    return entryError('TENON_CACHE_STORE_FAILED', summary, sent[0], {
      details: [messageOf(cause)],
      hint: 'Check that the store is up, then try again.',
      cause,
    })
  }
}

function toEntry(record: CacheRecord, pinned: boolean): StoreEntry | undefined {
  let life = record.payload === undefined ? 0 : record.expiresAt - Date.now()
  if (record.lease && (pinned || life <= 0)) life = Math.max(life, LEASE_TTL_MS)
  if (life <= 0) return undefined
  return { text: formatRecord(record), ttlMs: life < Infinity ? life : undefined, pinned }
}
