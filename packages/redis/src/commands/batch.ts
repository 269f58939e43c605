import { redactError } from '@tenonjs/support/component'
import type { Client } from '../connections/client.js'
import { TRANSACTION, type Executor, type Operation } from '../connections/connection.js'
import { invalidCall, isRefusal, type BatchResults, type RedisErrors } from '../redis-errors.js'
import { blockingOf } from './blocking.js'
import { checkCommand } from './command-rules.js'
import {
  defineCommands,
  dispatch,
  sendCommand,
  withCallback,
  type Callback,
  type Command,
} from './command.js'

/** Sends the commands one by one, in one write. An ioredis pipeline cannot span a Cluster. */
function pipelineOperation(commands: readonly Command[]): Operation<BatchResults> {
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

function transactionOperation(commands: readonly Command[]): Operation<BatchResults | null> {
  const send = (client: Client): Promise<BatchResults | null> => {
    const transaction = client.multi()
    for (const command of commands) void sendCommand(transaction, command)
    return transaction.exec()
  }
  return { label: TRANSACTION, exclusive: true, send }
}

/** Records commands, and takes a connection only for `exec`. */
export class Batch {
  readonly #executor: Executor
  readonly #errors: RedisErrors
  readonly #atomic: boolean
  readonly #commands: Command[] = []
  #result: Promise<BatchResults | null> | undefined

  static {
    defineCommands(this.prototype, (batch, command) => batch.#add(command))
  }

  constructor(executor: Executor, errors: RedisErrors, atomic: boolean, commands: unknown = []) {
    this.#executor = executor
    this.#errors = errors
    this.#atomic = atomic
    if (!Array.isArray(commands) || !commands.every(Array.isArray)) {
      throw invalidCall(
        'multi() and pipeline() take nothing, or a list of commands',
        "Write [['set', 'a', 1], ['get', 'a']]. For WATCH, call watch(keys, work).",
      )
    }
    for (const [method, ...args] of commands as unknown[][]) {
      const name = String(method).replace(/Buffer$/, '')
      this.#add({ name: name.toLowerCase(), args, binary: name !== method })
    }
  }

  get length(): number {
    return this.#commands.length
  }

  /** A second call gives the same outcome, and sends nothing. */
  exec(callback?: Callback): Promise<BatchResults | null> {
    return withCallback((this.#result ??= this.#run()), callback)
  }

  #add(command: Command): this {
    if (this.#result) {
      const summary = `${command.name.toUpperCase()} was added to a batch after exec()`
      throw invalidCall(summary, 'Start another with multi() or pipeline().')
    }
    checkCommand(command)
    this.#commands.push(command)
    return this
  }

  async #run(): Promise<BatchResults | null> {
    const operation = (this.#atomic ? transactionOperation : pipelineOperation)(this.#commands)
    let results: BatchResults | null
    try {
      results = await this.#executor.run<BatchResults | null>(operation)
    } catch (error) {
      for (const { callback } of this.#commands) callback?.(error as Error)
      throw error
    }
    if (!results) return null
    for (const [position, pair] of results.entries()) {
      const { args, callback } = this.#commands[position]!
      if (pair[0]) redactError(pair[0], args.flat())
      callback?.(...pair)
    }
    const failed = results.findIndex(([error]) => error)
    if (failed === -1) return results
    throw this.#errors.batch(this.#commands[failed]!.name.toUpperCase(), results, failed)
  }
}
