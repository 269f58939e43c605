import { invalidCall, isRefusal, type BatchResults, type Failures } from '../redis-errors.js'
import { TRANSACTION, type Client, type Job, type Runner } from '../transport/job.js'
import { blockingOf } from './blocking.js'
import { dispatch } from './cluster-wide.js'
import { checkCommand } from './command-rules.js'
import { defineCommands, issue, notify, type Callback, type Command } from './command.js'

/** Not an ioredis pipeline, which on a Cluster cannot span nodes. It is still one write. */
function pipelineJob(commands: readonly Command[]): Job<BatchResults> {
  const blocking = commands.flatMap((command) => blockingOf(command) ?? [])
  const outcome = async (client: Client, command: Command): Promise<BatchResults[number]> => {
    try {
      return [null, await dispatch(client, command)]
    } catch (error) {
      if (isRefusal(error)) return [error, null]
      throw error
    }
  }
  return {
    ...blocking[0],
    blockMs: blocking.reduce((sum, { blockMs }) => sum + blockMs, 0),
    label: 'a pipeline',
    send: (client) => Promise.all(commands.map((command) => outcome(client, command))),
  }
}

function transactionJob(commands: readonly Command[]): Job<BatchResults | null> {
  const send = (client: Client): Promise<BatchResults | null> => {
    const transaction = client.multi()
    for (const command of commands) void issue(transaction, command)
    return transaction.exec()
  }
  return { label: TRANSACTION, exclusive: true, send }
}

/** Records commands, and takes a connection only for `exec`. */
export class Batch {
  readonly #runner: Runner
  readonly #failures: Failures
  readonly #atomic: boolean
  readonly #commands: Command[] = []
  readonly #callbacks: (Callback | undefined)[] = []
  #result: Promise<BatchResults | null> | undefined

  static {
    defineCommands(this.prototype, (batch, command, callback) => batch.#add(command, callback))
  }

  constructor(runner: Runner, failures: Failures, atomic: boolean, commands: unknown = []) {
    this.#runner = runner
    this.#failures = failures
    this.#atomic = atomic
    if (!Array.isArray(commands) || !commands.every(Array.isArray)) {
      throw invalidCall(
        'multi() and pipeline() take nothing, or a list of commands',
        "Write [['set', 'a', 1], ['get', 'a']]. For WATCH, call watch(keys, work).",
      )
    }
    for (const [method, ...args] of commands as unknown[][]) {
      const name = String(method).replace(/Buffer$/, '')
      this.#add({ name: name.toLowerCase(), args, binary: name !== method }, undefined)
    }
  }

  get length(): number {
    return this.#commands.length
  }

  /** A second call gives the same outcome, and sends nothing. */
  exec(callback?: Callback): Promise<BatchResults | null> {
    return notify((this.#result ??= this.#run()), callback)
  }

  #add(command: Command, callback: Callback | undefined): this {
    if (this.#result) {
      const summary = `${command.name.toUpperCase()} was added to a batch after exec()`
      throw invalidCall(summary, 'Start another with multi() or pipeline().')
    }
    checkCommand(command, 'batch')
    this.#commands.push(command)
    this.#callbacks.push(callback)
    return this
  }

  async #run(): Promise<BatchResults | null> {
    const job = (this.#atomic ? transactionJob : pipelineJob)(this.#commands)
    const results = await this.#runner.run<BatchResults | null>(job).catch((error: Error) => {
      for (const callback of this.#callbacks) callback?.(error)
      throw error
    })
    if (!results) return null
    for (const [position, pair] of results.entries()) this.#callbacks[position]?.(...pair)
    const failed = results.findIndex(([error]) => error)
    if (failed === -1) return results
    throw this.#failures.batch(this.#commands[failed]!.name.toUpperCase(), results, failed)
  }
}
