import { messageOf } from '@tenonjs/contracts'
import { HttpError } from '@tenonjs/http-message'
import { withDeadline } from '@tenonjs/support'
import { safeStoreError } from './store-error.js'
import type { SessionStore } from './session-store.js'

export const UNAVAILABLE = 'TENON_SESSION_UNAVAILABLE'

export function unavailable(failure: unknown): HttpError {
  const cause = safeStoreError(failure)
  return new HttpError(503, 'The session store is unavailable', {
    code: UNAVAILABLE,
    details: [messageOf(cause)],
    hint: 'Check that the store is running. A database needs "tenon session:table", then "tenon migrate".',
    cause,
  })
}

/** A store whose every call has a deadline, and whose every failure is a 503. */
export class GuardedStore {
  readonly #store: SessionStore
  readonly #lifetimeMs: number
  readonly #timeoutMs: number

  constructor(store: SessionStore, lifetimeMs: number, timeoutMs: number) {
    this.#store = store
    this.#lifetimeMs = lifetimeMs
    this.#timeoutMs = timeoutMs
  }

  read(id: string): Promise<string | undefined> {
    return this.#guard(() => this.#store.read(id, this.#lifetimeMs))
  }

  swap(id: string, expected: string | undefined, next: string | undefined): Promise<boolean> {
    return this.#guard(() => this.#store.swap(id, expected, next, this.#lifetimeMs))
  }

  async #guard<T>(call: () => Promise<T>): Promise<T> {
    const timedOut = (): Error =>
      new Error(`It did not answer within ${this.#timeoutMs}ms (session.timeout).`)
    try {
      return await withDeadline(call(), this.#timeoutMs, timedOut)
    } catch (cause) {
      throw unavailable(cause)
    }
  }
}
