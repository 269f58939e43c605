import { once } from 'node:events'
import {
  EventDispatcher,
  Logger,
  ProcessRunner,
  sanitizeError,
  SignalReceived,
  TenonError,
  WorkerStarted,
  WorkerStopping,
  type ProcessInfo,
  type ServerAddress,
} from '@tenonjs/contracts'
import type { Kernel } from '@tenonjs/core/internal'
import { withDeadline } from '@tenonjs/support'
import { describeFailure, output } from '../terminal/output.js'
import {
  announce,
  stopLimitMs,
  type BusMessage,
  type Role,
  type Signal,
  type ToParent,
  type ToWorker,
} from './messages.js'
import type { ProcessSupervisor } from './process-supervisor.js'
import { handleSignals } from './signals.js'

/** Serves the app in this process, or runs one of its `@Process` classes, until it is told to stop. */
export class AppProcess {
  readonly #load: () => Promise<Kernel>
  /** Absent when no other tenon process started this one. */
  readonly #role: Role | undefined
  readonly #stopping = new AbortController()
  /** Set if this process supervises the app's processes, as it does when there is no primary. */
  #processes: ProcessSupervisor | undefined
  /** Settles when the `@Process` that this process runs has ended. */
  #work: Promise<void> | undefined
  #app: Kernel | undefined
  /** Dispatches of process events, which the shutdown waits for. */
  #dispatches: Promise<unknown> = Promise.resolve()
  /** Settles once the last `WorkerBus` message has left this process. */
  #relayed: Promise<unknown> = Promise.resolve()
  #exitCode = 0

  constructor(load: () => Promise<Kernel>, role?: Role) {
    this.#load = load
    this.#role = role
  }

  /** @returns the exit code. */
  async serve(): Promise<number> {
    const stopRequested = once(this.#stopping.signal, 'abort')
    this.#listenForStop()
    const starting = this.#start().catch((error: unknown) => this.#failToStart(error))
    await stopRequested
    const limit = stopLimitMs(this.#app?.config.get('server.shutdownTimeout'))
    await withDeadline(
      starting.then(() => this.#close()),
      limit,
      () =>
        new TenonError('TENON_SHUTDOWN_FORCED', `the app did not close within ${limit}ms`, {
          hint: 'Find the listener or dispose() that hangs, or raise server.shutdownTimeout.',
        }),
    )
    return this.#exitCode
  }

  async #start(): Promise<void> {
    const app = (this.#app = await this.#load())
    if (this.#role && !this.#role.development) {
      app.workerBus.relay = (channel, json) => {
        this.#relayed = sendToParent({ tenon: 'bus', channel, json })
      }
    }
    await app.boot()
    if (this.#stopping.signal.aborted) return
    if (this.#role?.process !== undefined)
      return this.#startProcess(app, this.#role.process, this.#role.index)
    // After the start, so that what the server's listeners warn of is included.
    const addresses = await app.start().finally(async () => {
      if (this.#role?.development) (await import('../warnings.js')).printWarnings(app)
    })
    const { index = 0, reason = 'start' } = this.#role ?? {}
    await app.container.get(EventDispatcher).dispatch(new WorkerStarted(app, index, reason))
    const processes = app.container.has(ProcessRunner)
      ? app.container.get(ProcessRunner).list()
      : []
    await this.#ready(app, { addresses, processes })
    if (processes.length > 0 && (!this.#role || this.#role.development))
      await this.#supervise(app, processes)
  }

  async #ready(
    app: Kernel,
    state: { addresses: readonly ServerAddress[]; processes?: ProcessInfo[] },
  ): Promise<void> {
    process.on('uncaughtException', (error) => this.#crash(error))
    const limit = stopLimitMs(app.config.get('server.shutdownTimeout'))
    if (this.#role) await sendToParent({ tenon: 'ready', ...state, stopLimitMs: limit })
    else announce(state.addresses)
  }

  async #startProcess(app: Kernel, name: string, index: number): Promise<void> {
    await this.#ready(app, { addresses: [] })
    const { signal } = this.#stopping
    this.#work = app.container
      .get(ProcessRunner)
      .run(name, { index, signal })
      .catch((error: unknown) => {
        if (signal.aborted && (error as Error | undefined)?.name === 'AbortError') return
        this.#exitCode = 1
        app.container.get(Logger).error(`The process ${name} failed`, { error })
      })
      .finally(() => this.#stop())
  }

  async #supervise(app: Kernel, processes: readonly ProcessInfo[]): Promise<void> {
    const [{ ProcessSupervisor }, { WORKER_SCRIPT }] = await Promise.all([
      import('./process-supervisor.js'),
      import('./worker-handle.js'),
    ])
    const relay = (message: BusMessage, sender?: unknown): void => {
      for (const child of supervisor.children) if (child !== sender) child.relay(message)
    }
    const supervisor = new ProcessSupervisor(app.container.get(Logger), (message, sender) => {
      app.workerBus.deliver(message.channel, message.json)
      relay(message, sender)
    })
    app.workerBus.relay = (channel, json) => relay({ tenon: 'bus', channel, json })
    this.#processes = supervisor
    await supervisor.replace(processes, { folder: app.paths.base, script: WORKER_SCRIPT })
  }

  async #failToStart(error: unknown): Promise<void> {
    const report = describeFailure(error)
    if (this.#role) await sendToParent({ tenon: 'failed', report })
    else output.error(report)
    this.#exitCode = 1
    this.#stop()
  }

  async #close(): Promise<void> {
    const processesStopped = this.#processes?.stop()
    if (this.#role?.process === undefined)
      this.#dispatch((app) => new WorkerStopping(app, this.#role?.index ?? 0))
    await this.#work
    await this.#dispatches
    try {
      await this.#app?.close()
    } finally {
      if ((await processesStopped) === false) this.#exitCode = 1
    }
    await this.#relayed
  }

  /** Shuts down gracefully, so that the other requests in flight still get their responses. */
  #crash(error: unknown): void {
    this.#exitCode = 1
    this.#stop()
    if (this.#role) void sendToParent({ tenon: 'crashed' })
    this.#app?.container.get(Logger).fatal('Shutting down after an uncaught error', {
      error: error instanceof Error ? error : sanitizeError(error),
    })
  }

  #stop(): void {
    this.#stopping.abort()
  }

  #listenForStop(): void {
    const received = (signal: Signal): void => {
      this.#processes?.send(signal)
      this.#dispatch((app) => new SignalReceived(app, signal))
    }
    const force = (): never => process.exit(1)
    if (!this.#role) {
      const warning = 'SIGHUP reloads only when server.workers is "auto" or at least 2'
      const reload = (): void => this.#app?.container.get(Logger).warn(warning)
      return handleSignals({ received, stop: () => this.#stop(), force, reload })
    }
    // A terminal signals the whole process group, and the parent forwards the signal too.
    // So a worker reports only the forwarded one, and waits a moment for it before stopping.
    handleSignals({ stop: () => setTimeout(() => this.#stop(), 50), force })
    process.on('disconnect', () => this.#stop())
    process.on('message', (message: ToWorker | null) => {
      if (message?.tenon === 'stop') this.#stop()
      else if (message?.tenon === 'signal') received(message.signal)
      else if (message?.tenon === 'bus') this.#app?.workerBus.deliver(message.channel, message.json)
    })
  }

  #dispatch(event: (app: Kernel) => object): void {
    const app = this.#app
    if (!app?.isBooted) return
    const dispatch = app.container
      .get(EventDispatcher)
      .dispatch(event(app))
      .catch((error: unknown) => {
        app.container.get(Logger).error('A listener of a process event failed', { error })
      })
    this.#dispatches = Promise.all([this.#dispatches, dispatch])
  }
}

function sendToParent(message: ToParent): Promise<unknown> {
  return new Promise((sent) => process.send?.(message, sent))
}
