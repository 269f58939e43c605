import { randomUUID } from 'node:crypto'
import { BroadcastChannel } from 'node:worker_threads'
import { Context } from '@tenonjs/context'
import {
  Logger,
  messageOf,
  sanitizeError,
  TenonError,
  WorkerBus,
  type Application,
  type ErrorCode,
} from '@tenonjs/contracts'
import { AppRecipe } from '@tenonjs/contracts/internal'
import {
  MAX_TIMER_MS,
  parseDuration,
  parseSize,
  withDeadline,
  type Duration,
} from '@tenonjs/support'
import { availableCores, workerCount } from '@tenonjs/support/component'
import type { Piscina } from 'piscina'
import type { Notice, TaskReply, TaskRequest, ThreadData } from './messages.js'
import type { TaskSettings } from './task-config.js'

const CLOSE_LIMIT_MS = 2000

/** `status` with `expose` is how the HTTP server learns the status of an error that is not its own. */
const failure = (status: number, code: ErrorCode, summary: string, hint: string): TenonError =>
  Object.assign(new TenonError(code, summary, { hint }), { status, expose: false })

const busy = (name: string, reason: string): TenonError =>
  failure(
    503,
    'TENON_TASK_QUEUE_FULL',
    `${name} did not run: ${reason}`,
    'Try again later, or raise task.threads, task.maxWaiting or task.waitTimeout.',
  )

const overdue = (name: string, limit: Duration): TenonError =>
  failure(
    504,
    'TENON_TASK_TIMEOUT',
    `${name} ran for longer than ${limit}, and was stopped`,
    'Split the work, or raise its timeout.',
  )

/** The threads, which start on demand, and the limits on waiting for one and on using it. */
export class ThreadPool {
  readonly #settings: TaskSettings
  readonly #app: Application | undefined
  readonly #size: number
  readonly #accepted = new Set<Promise<unknown>>()
  readonly #onStart = new Map<number, () => void>()
  /** By thread id. */
  readonly #onClosed = new Map<number, () => void>()
  #opened: Promise<{ piscina: Piscina; channel: BroadcastChannel }> | undefined
  #closing: Promise<void> | undefined

  constructor(settings: TaskSettings, app: Application | undefined) {
    this.#settings = settings
    this.#app = app
    const workers = app ? workerCount(app.config) : 1
    this.#size =
      settings.threads === 'auto' ? Math.ceil(availableCores() / workers) : settings.threads
  }

  async run(
    request: TaskRequest,
    timeout: Duration,
    signals: readonly AbortSignal[],
  ): Promise<TaskReply> {
    if (this.#closing) {
      throw new TenonError('TENON_APP_CLOSED', `cannot run ${request.name}: its threads are closed`)
    }
    const { maxWaiting } = this.#settings
    if (this.#accepted.size >= this.#size + maxWaiting) {
      throw busy(request.name, `every thread is busy, and ${maxWaiting} tasks are waiting`)
    }
    const running = this.#run(request, timeout, signals)
    this.#accepted.add(running)
    return running.finally(() => this.#accepted.delete(running))
  }

  async #run(
    request: TaskRequest,
    timeout: Duration,
    signals: readonly AbortSignal[],
  ): Promise<TaskReply> {
    const { id, name } = request
    const { waitTimeout } = this.#settings
    const { piscina } = await (this.#opened ??= Context.detach(() => this.#open()))
    for (const signal of signals) signal.throwIfAborted()

    const controller = new AbortController()
    const forward = ({ target }: Event): void => controller.abort((target as AbortSignal).reason)
    for (const signal of signals) signal.addEventListener('abort', forward)
    let timer: NodeJS.Timeout | undefined
    const limit = (duration: Duration, error: () => Error): void => {
      clearTimeout(timer)
      // After the poll phase, so that a reply which came while this thread was busy counts.
      const expire = (): void => void setImmediate(() => timer === own && controller.abort(error()))
      const own = setTimeout(expire, Math.min(parseDuration(duration), MAX_TIMER_MS))
      timer = own
    }
    limit(waitTimeout, () => busy(name, `no thread was ready within ${waitTimeout}`))
    this.#onStart.set(id, () => limit(timeout, () => overdue(name, timeout)))
    try {
      const { signal } = controller
      return (await Context.detach(() => piscina.run(request, { signal }))) as TaskReply
    } catch (cause) {
      controller.signal.throwIfAborted()
      throw new TenonError('TENON_TASK_CRASHED', `the thread that ran ${name} ended`, {
        details: [messageOf(cause)],
        hint: 'Look for an uncaught error, a call of process.exit(), or too little task.maxMemory.',
        cause,
      })
    } finally {
      clearTimeout(timer)
      timer = undefined
      this.#onStart.delete(id)
      for (const signal of signals) signal.removeEventListener('abort', forward)
    }
  }

  async #open(): Promise<{ piscina: Piscina; channel: BroadcastChannel }> {
    const { Piscina } = await import('piscina')
    const { maxSize, maxMemory } = this.#settings
    const channel = new BroadcastChannel(`tenon:tasks:${randomUUID()}`)
    channel.onmessage = (event) => this.#hear((event as MessageEvent).data as Notice)
    channel.unref()
    const workerData: ThreadData = {
      recipe: this.#app?.container.get(AppRecipe),
      channel: channel.name,
      maxBytes: parseSize(maxSize),
      sourceMaps: process.sourceMapsEnabled,
    }
    const piscina = new Piscina({
      filename: new URL('./main.js', import.meta.url).href,
      // With none, piscina would not replace a thread that dies while tasks wait.
      minThreads: 1,
      maxThreads: this.#size,
      // A thread is kept, since a new one must boot the app.
      idleTimeout: Infinity,
      // Otherwise an idle thread blocks, and its timers and sockets with it.
      atomics: 'disabled',
      recordTiming: false,
      resourceLimits:
        maxMemory === undefined ? {} : { maxOldGenerationSizeMb: parseSize(maxMemory) / 2 ** 20 },
      workerData,
    })
    piscina.on('error', (error: Error) => this.#report('An idle task thread crashed', error))
    return { piscina, channel }
  }

  #hear(notice: Notice): void {
    if (notice.type === 'started') {
      this.#onStart.get(notice.id)?.()
    } else if (notice.type === 'publish') {
      this.#app?.container.get(WorkerBus).publish(notice.channel, JSON.parse(notice.json))
    } else if (notice.type === 'closed') this.#onClosed.get(notice.threadId)?.()
  }

  #report(message: string, error: unknown): void {
    if (this.#app) this.#app.container.get(Logger).error(message, { error })
    else process.emitWarning(sanitizeError(error))
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#close())
  }

  async #close(): Promise<void> {
    await Promise.allSettled(this.#accepted)
    if (!this.#opened) return
    const { piscina, channel } = await this.#opened
    const closed = piscina.threads.map(
      (thread) =>
        new Promise<unknown>((done) => {
          this.#onClosed.set(thread.threadId, () => done(undefined))
          thread.once('exit', done)
        }),
    )
    // Repeated for a thread that is still loading, and does not listen yet.
    const ask = (): void => channel.postMessage({ type: 'close' } satisfies Notice)
    const asking = setInterval(ask, 50)
    ask()
    const late = (): Error => new Error(`It had ${CLOSE_LIMIT_MS}ms to dispose its services`)
    await withDeadline(Promise.all(closed), CLOSE_LIMIT_MS, late).catch((error: unknown) =>
      this.#report('A task thread was ended before it had closed', error),
    )
    clearInterval(asking)
    channel.close()
    await piscina.destroy()
  }
}
