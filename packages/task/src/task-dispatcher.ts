import { basename } from 'node:path'
import { Context, traced, traceHeaders } from '@tenonjs/context'
import { Locale, RequestId, type AbstractClass, type Application } from '@tenonjs/contracts'
import { assertShape, parseSize, type Duration } from '@tenonjs/support'
import { ErrorUnpacker, fileOf } from './error-transfer.js'
import { decode, encode } from './messages.js'
import { DEFAULTS, taskConfigShape, type TaskConfig, type TaskSettings } from './task-config.js'
import { ThreadPool } from './thread-pool.js'

export interface TaskCall {
  readonly target: AbstractClass | URL
  readonly method: string
  readonly args: readonly unknown[]
  readonly timeout?: Duration | undefined
  readonly signal?: AbortSignal | undefined
  readonly intercepted: boolean
  /** Runs the work in this thread. */
  callHere(args: unknown[]): unknown
}

/** A task that calls a task runs it in place, or all threads could be waiting for each other. */
let isTaskThread = false

export function markTaskThread(): void {
  isTaskThread = true
}

/** Carries a call to a thread, and its result or its error back. */
export class TaskDispatcher {
  readonly #settings: TaskSettings
  readonly #app: Application | undefined
  readonly #errors: ErrorUnpacker
  readonly #pool: ThreadPool
  #lastId = 0

  constructor(config: TaskConfig, app?: Application) {
    assertShape(taskConfigShape, config, 'task options')
    const given = Object.entries(config).filter(([, value]) => value !== undefined)
    this.#settings = { ...DEFAULTS, ...Object.fromEntries(given) }
    this.#app = app
    this.#errors = new ErrorUnpacker(app, this.#settings.errors)
    this.#pool = new ThreadPool(this.#settings, app)
  }

  async dispatch(call: TaskCall): Promise<unknown> {
    if (isTaskThread) return call.callHere([...call.args])
    const { target, method } = call
    const name = `${target instanceof URL ? basename(target.pathname) : target.name}.${method}`
    return traced({ kind: 'task-call', name }, () => this.#send(call, name))
  }

  async #send(call: TaskCall, name: string): Promise<unknown> {
    const { target, method, intercepted, timeout = this.#settings.timeout } = call
    const maxBytes = parseSize(this.#settings.maxSize)
    const positions = call.args.flatMap((arg, index) => (arg instanceof AbortSignal ? index : []))
    const signals = [call.signal ?? [], positions.map((at) => call.args[at] as AbortSignal)].flat()
    for (const signal of signals) signal.throwIfAborted()
    const data = call.args.map((arg, index) => (positions.includes(index) ? undefined : arg))
    const args = encode(data, `the arguments of ${name}`, maxBytes)

    if (this.#settings.inline) {
      const copies = decode(args) as unknown[]
      for (const index of positions) copies[index] = call.args[index]
      return decode(encode(await call.callHere(copies), `the result of ${name}`, maxBytes))
    }
    const address =
      target instanceof URL
        ? { module: target.href, method }
        : { className: target.name, file: fileOf(target, this.#app), method }
    const request = {
      id: ++this.#lastId,
      name,
      address,
      args,
      signals: positions,
      intercepted,
      requestId: Context.get(RequestId),
      locale: Context.get(Locale),
      headers: traceHeaders(),
    }
    const reply = await this.#pool.run(request, timeout, signals)
    if ('error' in reply) throw await this.#errors.unpack(reply.error)
    return decode(reply.result)
  }

  dispose(): Promise<void> {
    return this.#pool.close()
  }
}
