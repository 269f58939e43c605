import { Context } from '@tenonjs/context'
import { messageOf, TenonError } from '@tenonjs/contracts'
import { isPromiseLike } from '@tenonjs/support'
import { poolClosed } from './pool-errors.js'
import type { Settings } from './pool-options.js'
import type { Slot } from './slot.js'

/** What a pool's owner supplies. Any of it may throw or hang. */
export interface Hooks<T> {
  create(signal: AbortSignal): T | PromiseLike<T>
  destroy(connection: T): unknown
  validate(connection: T): unknown
  ping(connection: T): unknown
}

/**
 * Opens, checks and closes the connection of a slot, each within `connectTimeout`. That timer keeps
 * the process alive only if the step is `awaited` by a caller.
 */
export class Connector<T> {
  open = 0
  connecting = 0
  closing = 0
  readonly #hooks: Hooks<T>
  readonly #settings: Settings
  readonly #running = new Set<AbortController>()
  #onEmpty: (() => void) | undefined

  constructor(hooks: Hooks<T>, settings: Settings) {
    this.#hooks = hooks
    this.#settings = settings
  }

  async connect(slot: Slot<T>, awaited: boolean): Promise<void> {
    const control = new AbortController()
    // A connection outlives the request that happened to need it first.
    const creation = Context.detach(async () => this.#hooks.create(control.signal))
    this.connecting++
    try {
      slot.open = { connection: await this.#limit(creation, awaited, control) }
      this.open++
    } catch (cause) {
      void creation.then(
        (late) => this.#destroy(late, false),
        () => {},
      )
      throw this.#connectFailed(cause)
    } finally {
      this.connecting--
      this.#notify()
    }
  }

  /** Whether the slot's connection works. Synchronous if the hook is. Never throws. */
  check(slot: Slot<T>, hook: 'validate' | 'ping'): boolean | Promise<boolean> {
    try {
      const verdict = this.#hooks[hook](slot.open!.connection)
      if (!isPromiseLike(verdict)) return verdict !== false
      return this.#limit(verdict, hook === 'validate').then(
        (value) => value !== false,
        () => false,
      )
    } catch {
      return false
    }
  }

  /** Empties the slot. Never throws. */
  async disconnect(slot: Slot<T>, awaited = false): Promise<void> {
    if (!slot.open) return
    const { connection } = slot.open
    slot.open = undefined
    this.open--
    await this.#destroy(connection, awaited)
  }

  /** Resolves once nothing is open, opening or closing. */
  empty(): Promise<void> {
    return new Promise((resolve) => {
      this.#onEmpty = resolve
      this.#notify()
    })
  }

  /** Stops waiting for every hook that is still running. */
  abandon(): void {
    for (const control of this.#running) control.abort(poolClosed(this.#settings.name))
  }

  async #destroy(connection: T, awaited: boolean): Promise<void> {
    this.closing++
    try {
      const destruction = Context.detach(async () => this.#hooks.destroy(connection))
      await this.#limit(destruction, awaited)
    } catch (cause) {
      const summary = `the pool "${this.#settings.name}" could not close a connection`
      const options = { details: [messageOf(cause)], hint: 'It is no longer used.', cause }
      this.#settings.warn(new TenonError('TENON_POOL_DESTROY_FAILED', summary, options))
    } finally {
      this.closing--
      this.#notify()
    }
  }

  #limit<R>(work: PromiseLike<R>, awaited: boolean, control = new AbortController()): Promise<R> {
    const { connectMs } = this.#settings
    const expire = (): void =>
      control.abort(new DOMException(`no answer within ${connectMs}ms`, 'TimeoutError'))
    const timer = setTimeout(expire, connectMs)
    if (!awaited) timer.unref()
    this.#running.add(control)
    return new Promise<R>((resolve, reject) => {
      control.signal.addEventListener('abort', () => reject(control.signal.reason))
      work.then(resolve, reject)
    }).finally(() => {
      clearTimeout(timer)
      this.#running.delete(control)
    })
  }

  #connectFailed(cause: unknown): TenonError {
    const summary = `the pool "${this.#settings.name}" could not connect: ${messageOf(cause)}`
    return new TenonError('TENON_POOL_CONNECT_FAILED', summary, {
      hint: 'Check that the server is up and reachable within connectTimeout, and the credentials.',
      cause,
    })
  }

  #notify(): void {
    if (this.open + this.connecting + this.closing === 0) this.#onEmpty?.()
  }
}
