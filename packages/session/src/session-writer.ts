import { setTimeout as sleep } from 'node:timers/promises'
import { TenonError } from '@tenonjs/contracts'
import { HttpError } from '@tenonjs/http-message'
import { applyChange, copyChange, type Change, type SessionState } from './data/changes.js'
import { emptyState, type EndReason } from './data/unit-of-work.js'
import { decode, encode, encodeWithin, isLive, type LiveRecord } from './payload.js'
import { newToken } from './random.js'
import { unavailable, UNAVAILABLE, type GuardedStore } from './stores/guarded-store.js'

/** A session as the request read it. */
export interface StoredSession {
  readonly id: string
  readonly payload: string
}

/** The result of a save. `gone` means that nothing was written. */
export type Outcome = 'kept' | 'created' | 'deleted' | 'gone'

/** For this long after an id is replaced, requests that carry it cannot start a new session. */
const RETIREMENT_MS = 10_000
const CONTENTION_LIMIT_MS = 30_000

/** Writes changes to the store by compare-and-swap, trying again when another writer was first. */
export class SessionWriter {
  readonly #store: GuardedStore
  readonly #maxSize: number
  /** The last queued save of each session. */
  readonly #lastSaves = new Map<string, Promise<unknown>>()

  constructor(store: GuardedStore, maxSize: number) {
    this.#store = store
    this.#maxSize = maxSize
  }

  /** Starts a session, unless the changes leave nothing to store. */
  async create(id: string, changes: readonly Change[]): Promise<Outcome> {
    const record = { ...emptyState(), createdAt: Date.now() }
    replay(record, changes)
    const { data, input, errors, token } = record.values
    if (Object.keys(data).length === 0 && !input && !errors && !token) return 'gone'
    // With a token from the start, parallel requests cannot each make their own.
    record.values.token ??= newToken()
    await this.#writeNew(id, undefined, encodeWithin(this.#maxSize, record))
    return 'created'
  }

  async update(stored: StoredSession, changes: readonly Change[]): Promise<Outcome> {
    const ended = await this.#retry(stored, (record, payload) => {
      replay(record, changes)
      const next = encodeWithin(this.#maxSize, record, payload.length)
      return this.#store.swap(stored.id, payload, next)
    })
    return ended ? 'gone' : 'kept'
  }

  /** The copy is written before the original is retired, so a failure in between loses nothing. */
  async regenerate(
    stored: StoredSession,
    id: string,
    changes: readonly Change[],
  ): Promise<Outcome> {
    let copy: string | undefined
    const ended = await this.#retry(stored, async (record, payload) => {
      replay(record, changes)
      const next = encodeWithin(this.#maxSize, { ...record, createdAt: Date.now() }, payload.length)
      await this.#writeNew(id, copy, next)
      copy = next
      return await this.#retire(stored.id, payload, 'regenerated')
    })
    if (!ended) return 'created'
    if (copy !== undefined) await this.#store.swap(id, copy, undefined)
    throw conflict('The session had already ended, so it was not regenerated.')
  }

  /** The old session ends first: nothing that fails afterwards leaves a user logged in. */
  async invalidate(
    stored: StoredSession,
    id: string,
    changes: readonly Change[],
  ): Promise<Outcome> {
    const ended = await this.#retry(stored, (_record, payload) =>
      changes.some(({ kind }) => kind !== 'forget')
        ? this.#retire(stored.id, payload, 'invalidated')
        : this.#store.swap(stored.id, payload, undefined),
    )
    if (ended === 'regenerated') throw conflict('The session lives on under a new id.')
    if (ended) return 'gone'
    return (await this.create(id, changes)) === 'created' ? 'created' : 'deleted'
  }

  /** Writes to an id that no other request knows yet. */
  async #writeNew(id: string, expected: string | undefined, next: string): Promise<void> {
    if (await this.#store.swap(id, expected, next)) return
    throw unavailable('It refused to store a new session.')
  }

  #retire(id: string, payload: string, ending: EndReason): Promise<boolean> {
    const marker = encode({ ending, until: Date.now() + RETIREMENT_MS })
    return this.#store.swap(id, payload, marker)
  }

  /** @returns `undefined` once an attempt has succeeded, or else how the session had ended. */
  #retry(
    { id, payload: loaded }: StoredSession,
    attempt: (record: LiveRecord, payload: string) => Promise<boolean>,
  ): Promise<EndReason | 'missing' | undefined> {
    const giveUpAt = performance.now() + CONTENTION_LIMIT_MS
    return this.#enqueue(id, async (waited) => {
      for (let failures = 0; performance.now() < giveUpAt; failures++) {
        const payload = waited || failures > 0 ? await this.#store.read(id) : loaded
        if (payload === undefined) return 'missing'
        const record = decode(payload)
        if (!isLive(record)) return record?.ending ?? 'missing'
        if (await attempt(record, payload)) return undefined
        if (failures > 0) await sleep(Math.random() * Math.min(2 ** failures, 50))
      }
      throw unavailable(`Other requests kept the session busy for ${CONTENTION_LIMIT_MS / 1000}s.`)
    })
  }

  /**
   * Serializes this process's saves of each session, so that only other processes cause retries.
   * @param work Receives `true` if it waited for another save, and so must read the session again.
   */
  async #enqueue<T>(id: string, work: (waited: boolean) => Promise<T>): Promise<T> {
    const afterFailure = (error: unknown): Promise<T> => {
      // Fail the whole queue at once, rather than one store timeout after another.
      if (error instanceof TenonError && error.code === UNAVAILABLE) throw error
      return work(true)
    }
    const save = this.#lastSaves.get(id)?.then(() => work(true), afterFailure) ?? work(false)
    this.#lastSaves.set(id, save)
    try {
      return await save
    } finally {
      if (this.#lastSaves.get(id) === save) this.#lastSaves.delete(id)
    }
  }
}

function conflict(details: string, cause?: unknown): HttpError {
  return new HttpError(409, 'Another request changed the session meanwhile', {
    code: 'TENON_SESSION_CONFLICT',
    details: [details],
    hint: 'Nothing of this request was saved to the session. Repeat the request.',
    cause,
  })
}

/** Applies a request's changes to the latest stored state. */
function replay(state: SessionState, changes: readonly Change[]): void {
  try {
    for (const change of changes) applyChange(state, copyChange(change))
  } catch (cause) {
    throw cause instanceof TenonError ? conflict(cause.summary, cause) : cause
  }
}
