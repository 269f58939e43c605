import { Context } from '@tenonjs/context'
import { isPromiseLike, withDeadline } from '@tenonjs/support'
import { connectFailed, destroyFailed, poolClosed } from './pool-errors.js'
import type { Settings } from './pool-options.js'
import type { Entry } from './lease.js'

/** The functions that a pool's owner supplies. Each may throw or hang. */
export interface Hooks<T> {
  create(signal: AbortSignal): T | PromiseLike<T>
  destroy(connection: T): unknown
  validate(connection: T): unknown
  ping(connection: T): unknown
}

/**
 * Opens, checks and closes the connection of an entry, each within `connectTimeout`. The timer
 * keeps the process alive only if a caller is waiting for the step (`awaited`).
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

  async connect(entry: Entry<T>, awaited: boolean): Promise<void> {
    const control = new AbortController()
    // A connection outlives the request that happened to need it first.
    const creation = Context.detach(async () => this.#hooks.create(control.signal))
    this.connecting++
    try {
      entry.open = { connection: await this.#withTimeout(creation, awaited, control) }
      this.open++
    } catch (cause) {
      void creation.then(
        (late) => this.#destroy(late, false),
        () => {},
      )
      throw connectFailed(this.#settings.name, cause)
    } finally {
      this.connecting--
      this.#resolveIfEmpty()
    }
  }

  /** Whether the entry's connection works. Synchronous if the hook is. Never throws. */
  check(entry: Entry<T>, hook: 'validate' | 'ping'): boolean | Promise<boolean> {
    try {
      const result = this.#hooks[hook](entry.open!.connection)
      if (!isPromiseLike(result)) return result !== false
      return this.#withTimeout(result, hook === 'validate').then(
        (value) => value !== false,
        () => false,
      )
    } catch {
      return false
    }
  }

  /** Closes the entry's connection, if it has one. Never throws. */
  async disconnect(entry: Entry<T>, awaited = false): Promise<void> {
    if (!entry.open) return
    const { connection } = entry.open
    entry.open = undefined
    this.open--
    await this.#destroy(connection, awaited)
  }

  /** Resolves once nothing is open, opening or closing. */
  whenEmpty(): Promise<void> {
    return new Promise((resolve) => {
      this.#onEmpty = resolve
      this.#resolveIfEmpty()
    })
  }

  /** Stops waiting for every hook that is still running. */
  abort(): void {
    for (const control of this.#running) control.abort(poolClosed(this.#settings.name))
  }

  async #destroy(connection: T, awaited: boolean): Promise<void> {
    this.closing++
    try {
      const destruction = Context.detach(async () => this.#hooks.destroy(connection))
      await this.#withTimeout(destruction, awaited)
    } catch (cause) {
      this.#settings.warn(destroyFailed(this.#settings.name, cause))
    } finally {
      this.closing--
      this.#resolveIfEmpty()
    }
  }

  #withTimeout<R>(work: PromiseLike<R>, ref: boolean, control = new AbortController()): Promise<R> {
    const { connectMs } = this.#settings
    const abortable = new Promise<R>((resolve, reject) => {
      control.signal.addEventListener('abort', () => reject(control.signal.reason))
      work.then(resolve, reject)
    })
    const expire = (): Error => {
      control.abort(new DOMException(`no answer within ${connectMs}ms`, 'TimeoutError'))
      return control.signal.reason as Error
    }
    this.#running.add(control)
    return withDeadline(abortable, connectMs, expire, { ref }).finally(() =>
      this.#running.delete(control),
    )
  }

  #resolveIfEmpty(): void {
    if (this.open + this.connecting + this.closing === 0) this.#onEmpty?.()
  }
}
