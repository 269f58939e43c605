import { setTimeout as delay } from 'node:timers/promises'
import { Context } from '@tenonjs/context'
import type { Role } from './client-options.js'
import { destroy, isUsable } from './client.js'
import type { Dialer } from './dialer.js'
import type { Client } from './job.js'

const REDIAL_PAUSE_MS = 50

export interface Waiter {
  connected(client: Client): void
  failed(reason: unknown): void
}

/** Holds one client. It dials when someone needs it, and again after the connection has broken. */
export class Line {
  readonly #dialer: Dialer
  readonly #role: Role
  readonly #onDrop: (() => void) | undefined
  readonly #waiters = new Set<Waiter>()
  #client: Client | undefined
  #attempt: AbortController | undefined
  #nextDial = 0

  constructor(dialer: Dialer, role: Role, onDrop?: () => void) {
    this.#dialer = dialer
    this.#role = role
    this.#onDrop = onDrop
  }

  /** The client, if it can be used now. */
  client(): Client | undefined {
    if (this.#client && !isUsable(this.#client)) this.#forget(this.#client)
    return this.#client
  }

  /** Waiters are told in order, before anyone else can reach the new client. */
  wait(waiter: Waiter): void {
    this.#waiters.add(waiter)
    if (this.#attempt) return
    this.#attempt = new AbortController()
    const { signal } = this.#attempt
    void Context.detach(() => this.#dial(signal))
  }

  leave(waiter: Waiter): void {
    this.#waiters.delete(waiter)
  }

  /** Ends the connection, or the attempt at one. */
  hangUp(reason: unknown): void {
    this.#attempt?.abort(reason)
    this.#finish((waiter) => waiter.failed(reason))
    if (this.#client) this.#end(this.#client)
  }

  async #dial(signal: AbortSignal): Promise<void> {
    try {
      const pause = this.#nextDial - performance.now()
      if (pause > 0) await delay(pause, undefined, { signal })
      const client = await this.#dialer.dial(this.#role, signal, (ended) => this.#end(ended))
      if (signal.aborted) return destroy(client)
      this.#client = client
      this.#finish((waiter) => waiter.connected(client))
    } catch (error) {
      if (signal.aborted) return
      this.#nextDial = performance.now() + REDIAL_PAUSE_MS
      this.#finish((waiter) => waiter.failed(error))
    }
  }

  #finish(tell: (waiter: Waiter) => void): void {
    const waiters = [...this.#waiters]
    this.#waiters.clear()
    this.#attempt = undefined
    for (const waiter of waiters) tell(waiter)
  }

  #end(client: Client): void {
    this.#forget(client)
    destroy(client)
  }

  #forget(client: Client): void {
    if (this.#client !== client) return
    this.#client = undefined
    this.#onDrop?.()
  }
}
