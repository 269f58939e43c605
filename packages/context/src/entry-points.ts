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

interface RunningEntry {
  readonly entry: EntryPoint
  /** Its position in the list of running entries. */
  index: number
}

/** Runs an app's work outside requests, and lets its shutdown wait for that work. */
export class EntryPoints {
  readonly #container: ServiceContainer | undefined
  /** An array, since a busy Set keeps its old members alive until the next full GC. */
  readonly #running: RunningEntry[] = []
  readonly #onIdle: (() => void)[] = []
  readonly #stopping = new AbortController()
  #closed = false

  constructor(container?: ServiceContainer) {
    this.#container = container
    setMaxListeners(0, this.#stopping.signal)
  }

  get running(): EntryPoint[] {
    return this.#running.map(({ entry }) => entry)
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
    const running = { entry, index: this.#running.length }
    this.#running.push(running)
    const result = Context.run(() => {
      Context.set(RequestId, entry.id ?? randomUUID())
      return traced(
        () => ({ ...entry, entryPoint: true }),
        () => work(this.#stopping.signal),
      )
    }, this.#container)
    return result.then(
      (value) => {
        this.#end(running)
        return value
      },
      (error: unknown) => {
        this.#end(running)
        throw error
      },
    )
  }

  /** Resolves once nothing is running. */
  async idle(): Promise<void> {
    while (this.#running.length > 0)
      await new Promise<void>((resolve) => this.#onIdle.push(resolve))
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

  #end({ index }: RunningEntry): void {
    // The last entry fills the gap.
    const last = this.#running.pop()!
    if (last.index !== index) {
      last.index = index
      this.#running[index] = last
    }
    if (this.#running.length === 0) for (const resolve of this.#onIdle.splice(0)) resolve()
  }
}
