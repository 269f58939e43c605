import { randomUUID } from 'node:crypto'
import { setMaxListeners } from 'node:events'
import { RequestId, TenonError, type ServiceContainer } from '@tenonjs/contracts'
import { Context } from './context.js'
import { traced, type Operation } from './tracing.js'

/** A unit of work that enters the app from outside: a job, a tick, a message. */
export interface EntryPoint extends Operation {
  /** The id in its log lines. Default: a new UUID. */
  readonly id?: string | undefined
  /** What `traceHeaders()` gave the sender, so that this work continues its trace. */
  readonly headers?: Readonly<Record<string, string>> | undefined
}

/** Runs an app's work outside requests, and lets its shutdown wait for that work. */
export class EntryPoints {
  readonly #container: ServiceContainer | undefined
  readonly #running = new Map<Promise<unknown>, EntryPoint>()
  readonly #stopping = new AbortController()
  #closed = false

  constructor(container?: ServiceContainer) {
    this.#container = container
    setMaxListeners(0, this.#stopping.signal)
  }

  get running(): EntryPoint[] {
    return [...this.#running.values()]
  }

  /**
   * Runs `work` in a new context, with scoped services of its own and an id in the log.
   * Its signal aborts when the app begins to shut down.
   */
  run<T>(entry: EntryPoint, work: (signal: AbortSignal) => T): Promise<Awaited<T>> {
    if (this.#closed) {
      const summary = `cannot run ${entry.kind} ${entry.name}: the application is closed`
      const hint = 'Stop taking work in a listener of BeforeShutdown.'
      return Promise.reject(new TenonError('TENON_APP_CLOSED', summary, { hint }))
    }
    const result = Context.run(() => {
      Context.set(RequestId, entry.id ?? randomUUID())
      return traced(
        () => ({ ...entry, entryPoint: true }),
        () => work(this.#stopping.signal),
      )
    }, this.#container)
    this.#running.set(result, entry)
    return result.finally(() => this.#running.delete(result))
  }

  /** Resolves once nothing is running. */
  async idle(): Promise<void> {
    while (this.#running.size > 0) await Promise.allSettled(this.#running.keys())
  }

  /** Aborts the signal of all work, present and to come. */
  abort(): void {
    this.#stopping.abort()
  }

  /** Aborts the signal, waits until nothing is running, and refuses work from then on. */
  async close(): Promise<void> {
    this.abort()
    await this.idle()
    this.#closed = true
  }
}
