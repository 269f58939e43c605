import { messageOf } from '@tenonjs/contracts'
import { HttpError } from '@tenonjs/http-message'
import { Deadlines } from './deadlines.js'
import type { SessionStore } from './session-store.js'

export const UNAVAILABLE = 'TENON_SESSION_UNAVAILABLE'

export function unavailable(cause: unknown): HttpError {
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
  readonly #deadlines: Deadlines

  constructor(store: SessionStore, lifetimeMs: number, timeoutMs: number) {
    this.#store = store
    this.#lifetimeMs = lifetimeMs
    this.#timeoutMs = timeoutMs
    this.#deadlines = new Deadlines(timeoutMs)
  }

  read(id: string): Promise<string | undefined> {
    return this.#guard(() => this.#store.read(id, this.#lifetimeMs))
  }

  swap(id: string, expected: string | undefined, next: string | undefined): Promise<boolean> {
    return this.#guard(() => this.#store.swap(id, expected, next, this.#lifetimeMs))
  }

  #guard<T>(call: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const watch = this.#deadlines.start(() =>
        fail(new Error(`It did not answer within ${this.#timeoutMs}ms (session.timeout).`)),
      )
      const succeed = (value: T): void => {
        this.#deadlines.stop(watch)
        resolve(value)
      }
      const fail = (cause: unknown): void => {
        this.#deadlines.stop(watch)
        reject(unavailable(cause))
      }
      try {
        Promise.resolve(call()).then(succeed, fail)
      } catch (cause) {
        fail(cause)
      }
    })
  }
}
