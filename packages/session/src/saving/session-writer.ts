import { setTimeout as sleep } from 'node:timers/promises'
import type { Change } from '../data/change.js'
import { emptyState, type Ending } from '../data/draft.js'
import { decode, encode, isLive, type LiveRecord } from '../payload.js'
import { newToken } from '../random.js'
import { unavailable, type GuardedStore } from '../stores/guarded-store.js'
import { conflict, replay } from './replay.js'
import { encodeWithin } from './size-limit.js'
import { Turns } from './turns.js'

/** A session as a request found it. */
export interface Stored {
  readonly id: string
  readonly payload: string
}

/** What became of the session's id. After `gone`, nothing was written. */
export type Outcome = 'kept' | 'created' | 'deleted' | 'gone'

/** How long requests that still carry a replaced id are kept from starting another session. */
const RETIREMENT_MS = 10_000
const CONTENTION_LIMIT_MS = 30_000

/** Writes changes to the store by compare-and-swap, trying again when another writer was first. */
export class SessionWriter {
  readonly #store: GuardedStore
  readonly #maxSize: number
  readonly #turns = new Turns()

  constructor(store: GuardedStore, maxSize: number) {
    this.#store = store
    this.#maxSize = maxSize
  }

  /** Starts a session, unless the changes leave nothing to store. */
  async create(id: string, changes: readonly Change[]): Promise<Outcome> {
    const payload = this.#firstPayload(changes)
    if (payload === undefined) return 'gone'
    await this.#own(id, undefined, payload)
    return 'created'
  }

  async update(stored: Stored, changes: readonly Change[]): Promise<Outcome> {
    const gone = await this.#retry(stored, (record, payload) => {
      replay(record, changes)
      const next = encodeWithin(this.#maxSize, record, payload.length)
      return this.#store.swap(stored.id, payload, next)
    })
    return gone ? 'gone' : 'kept'
  }

  /** The copy is written before the original is retired, so a failure in between loses nothing. */
  async regenerate(stored: Stored, id: string, changes: readonly Change[]): Promise<Outcome> {
    let copy: string | undefined
    const gone = await this.#retry(stored, async (record, payload) => {
      replay(record, changes)
      const next = encodeWithin(this.#maxSize, { ...record, createdAt: Date.now() }, payload.length)
      await this.#own(id, copy, next)
      copy = next
      return await this.#retire(stored.id, payload, 'regenerated')
    })
    if (!gone) return 'created'
    if (copy !== undefined) await this.#store.swap(id, copy, undefined)
    throw conflict('The session had already ended, so it was not regenerated.')
  }

  /** The old session ends first: nothing that fails afterwards leaves a user logged in. */
  async invalidate(stored: Stored, id: string, changes: readonly Change[]): Promise<Outcome> {
    const gone = await this.#retry(stored, (_record, payload) =>
      changes.some(({ kind }) => kind !== 'forget')
        ? this.#retire(stored.id, payload, 'invalidated')
        : this.#store.swap(stored.id, payload, undefined),
    )
    if (gone === 'regenerated') throw conflict('The session lives on under a new id.')
    if (gone) return 'gone'
    return (await this.create(id, changes)) === 'created' ? 'created' : 'deleted'
  }

  #firstPayload(changes: readonly Change[]): string | undefined {
    const record = { ...emptyState(), createdAt: Date.now() }
    replay(record, changes)
    const { data, input, token } = record.values
    if (Object.keys(data).length === 0 && !input && !token) return undefined
    // With a token from the start, parallel requests cannot each make their own.
    record.values.token ??= newToken()
    return encodeWithin(this.#maxSize, record)
  }

  /** Writes to an id that no other request knows yet. */
  async #own(id: string, expected: string | undefined, next: string): Promise<void> {
    if (await this.#store.swap(id, expected, next)) return
    throw unavailable('It refused to store a new session.')
  }

  #retire(id: string, payload: string, ending: Ending): Promise<boolean> {
    const marker = encode({ ending, until: Date.now() + RETIREMENT_MS })
    return this.#store.swap(id, payload, marker)
  }

  /** @returns `undefined` once an attempt has succeeded, or else how the session had ended. */
  #retry(
    { id, payload: found }: Stored,
    attempt: (record: LiveRecord, payload: string) => Promise<boolean>,
  ): Promise<Ending | 'missing' | undefined> {
    const giveUpAt = performance.now() + CONTENTION_LIMIT_MS
    return this.#turns.take(id, async (waited) => {
      for (let failures = 0; performance.now() < giveUpAt; failures++) {
        const payload = waited || failures > 0 ? await this.#store.read(id) : found
        if (payload === undefined) return 'missing'
        const record = decode(payload)
        if (!isLive(record)) return record?.ending ?? 'missing'
        if (await attempt(record, payload)) return undefined
        if (failures > 0) await sleep(Math.random() * Math.min(2 ** failures, 50))
      }
      throw unavailable(`Other requests kept the session busy for ${CONTENTION_LIMIT_MS / 1000}s.`)
    })
  }
}
