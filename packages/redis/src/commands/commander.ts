import type { ChainableCommander, RedisCommander, RedisKey, RedisValue } from 'ioredis'
import type { Executor } from '../connections/connection.js'
import type { RedisErrors } from '../redis-errors.js'
import { Batch } from './batch.js'
import { blockingOf } from './blocking.js'
import { checkCommand, type ReservedOnly, type Unavailable } from './command-rules.js'
import { defineCommands, dispatch, withCallback, type Command } from './command.js'
import { scriptOperation } from './scripts.js'

type Variants<Name extends string> = Name | `${Name}Buffer`

/** The typed commands of ioredis that are safe on a connection that others use too. */
type RedisCommands = Omit<RedisCommander, Variants<Unavailable | ReservedOnly>>

/** What `watch` and `reserve` give: a connection that nobody else uses meanwhile. */
export type ReservedRedis = Commander & Omit<RedisCommander, Variants<Unavailable>>

// The methods are added to the prototype below, from the list that ioredis builds its own from.
const Commands = class {} as new () => RedisCommands

/** The command methods. Each checks its arguments, and hands an operation to the executor. */
export class Commander extends Commands {
  readonly #executor: Executor
  readonly #errors: RedisErrors
  readonly #reserved: boolean

  static {
    defineCommands(this.prototype, (self, command) =>
      withCallback(self.#run(command), command.callback),
    )
  }

  /** @internal */
  constructor(executor: Executor, errors: RedisErrors, reserved: boolean) {
    super()
    this.#executor = executor
    this.#errors = errors
    this.#reserved = reserved
  }

  /**
   * Starts a transaction. `exec()` gives `[null, result]` pairs, or `null` if a watched key changed,
   * and rejects with a `RedisBatchError` if a command failed.
   */
  multi(commands?: unknown[][]): ChainableCommander {
    return this.#batch(true, commands)
  }

  /** Like `multi`, but other clients' commands may come in between, and keys may span a Cluster. */
  pipeline(commands?: unknown[][]): ChainableCommander {
    return this.#batch(false, commands)
  }

  /** Runs a Lua script. Its source is sent once on each socket, and after that its hash. */
  async runScript<T = unknown>(
    source: string,
    keys: readonly RedisKey[] = [],
    args: readonly RedisValue[] = [],
  ): Promise<T> {
    return (await this.#executor.run(scriptOperation(source, keys, args, false))) as T
  }

  /** Like `runScript`, with Buffers in the reply. */
  async runScriptBuffer<T = unknown>(
    source: string,
    keys: readonly RedisKey[] = [],
    args: readonly RedisValue[] = [],
  ): Promise<T> {
    return (await this.#executor.run(scriptOperation(source, keys, args, true))) as T
  }

  #batch(atomic: boolean, commands: unknown): ChainableCommander {
    const batch = new Batch(this.#executor, this.#errors, atomic, commands)
    return batch as unknown as ChainableCommander
  }

  #run(command: Command): Promise<unknown> {
    try {
      checkCommand(command, this.#reserved)
      return this.#executor.run({
        label: command.name.toUpperCase(),
        send: (client) => dispatch(client, command),
        key: command.name === 'watch' ? (command.args.flat()[0] as RedisKey) : undefined,
        ...blockingOf(command),
      })
    } catch (error) {
      return Promise.reject(error)
    }
  }
}
