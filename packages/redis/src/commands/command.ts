import { list } from '@ioredis/commands'
import { mastersOf, type Client } from '../connections/client.js'
import { invalidCall } from '../redis-errors.js'

export interface Command {
  /** In lower case. */
  readonly name: string
  readonly args: unknown[]
  /** Whether its reply stays in Buffers. */
  readonly binary: boolean
  readonly callback?: Callback | undefined
}

export type Callback = (error: Error | null, result?: unknown) => void

type Caller = Record<'call' | 'callBuffer', (name: string, ...args: unknown[]) => Promise<unknown>>

/** Sends a command through a client, or queues it on one of its transactions. */
export function sendCommand(target: object, { name, args, binary }: Command): Promise<unknown> {
  const caller = target as Caller
  return binary ? caller.callBuffer(name, ...args) : caller.call(name, ...args)
}

/** Gives a class the command methods of ioredis, apart from those that it has itself. */
export function defineCommands<T extends object>(
  prototype: T,
  handle: (self: T, command: Command) => unknown,
): void {
  // V8 takes quadratic time to add this many methods to an object that is already a prototype.
  const methods = Object.create(null) as object
  const define = (method: string, fixedName: string | undefined, binary: boolean): void => {
    const value = function (this: T, ...args: unknown[]): unknown {
      const name = fixedName ?? String(args.shift()).toLowerCase()
      const callback = typeof args.at(-1) === 'function' ? (args.pop() as Callback) : undefined
      return handle(this, { name, args, binary, callback })
    }
    Object.defineProperty(methods, method, { value, writable: true, configurable: true })
  }
  for (const name of [...list, undefined]) {
    define(name ?? 'call', name, false)
    define(`${name ?? 'call'}Buffer`, name, true)
  }
  Object.setPrototypeOf(methods, Object.getPrototypeOf(prototype) as object)
  Object.setPrototypeOf(prototype, methods)
}

/** The types of ioredis let every command take a callback. */
export function withCallback<T>(result: Promise<T>, callback: Callback | undefined): Promise<T> {
  if (callback) void result.then((value) => callback(null, value), callback)
  return result
}

type Merge = (replies: unknown[]) => unknown

const first: Merge = (replies) => replies[0]

const ALL_MASTERS = new Map<string, Merge>([
  ['keys', (replies) => replies.flat()],
  ['dbsize', (replies) => (replies as number[]).reduce((sum, size) => sum + size, 0)],
  ['flushdb', first],
  ['flushall', first],
  ['ping', first],
])

const ONE_NODE = 'Send it on a connection to the node itself.'
const REFUSED_ON_CLUSTER = new Map([
  ['scan', 'Call scanKeys(pattern).'],
  ['wait', ONE_NODE],
  ['waitaof', ONE_NODE],
])

/** Sends a command. On a Cluster, one that is about all keys goes to every master, not to any one. */
export function dispatch(client: Client, command: Command): Promise<unknown> {
  if (!client.isCluster) return sendCommand(client, command)
  const advice = REFUSED_ON_CLUSTER.get(command.name)
  if (advice) {
    throw invalidCall(
      `${command.name.toUpperCase()} would reach only one node of the Cluster`,
      advice,
    )
  }
  const merge = ALL_MASTERS.get(command.name)
  if (!merge) return sendCommand(client, command)
  return mastersOf(client)
    .then((masters) => Promise.all(masters.map((master) => sendCommand(master, command))))
    .then(merge)
}
