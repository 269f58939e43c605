import { list } from '@ioredis/commands'
import type { Client } from '../transport/job.js'

export interface Command {
  /** In lower case. */
  readonly name: string
  readonly args: unknown[]
  /** Whether its reply stays in Buffers. */
  readonly binary: boolean
}

export type Callback = (error: Error | null, result?: unknown) => void

type Caller = Record<'call' | 'callBuffer', (name: string, ...args: unknown[]) => unknown>

/** Sends a command through a client, or queues it on one of its transactions. */
export function issue(target: Client | object, { name, args, binary }: Command): Promise<unknown> {
  const caller = target as Caller
  return (
    binary ? caller.callBuffer(name, ...args) : caller.call(name, ...args)
  ) as Promise<unknown>
}

/** Gives a class the command methods of ioredis, apart from those that it has itself. */
export function defineCommands<T extends object>(
  prototype: T,
  handle: (self: T, command: Command, callback: Callback | undefined) => unknown,
): void {
  // V8 takes quadratic time to add this many methods to an object that is already a prototype.
  const methods = Object.create(null) as object
  const define = (method: string, fixedName: string | undefined, binary: boolean): void => {
    const value = function (this: T, ...args: unknown[]): unknown {
      const name = fixedName ?? String(args.shift()).toLowerCase()
      const callback = typeof args.at(-1) === 'function' ? (args.pop() as Callback) : undefined
      return handle(this, { name, args, binary }, callback)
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
export function notify<T>(result: Promise<T>, callback: Callback | undefined): Promise<T> {
  if (callback) void result.then((value) => callback(null, value), callback)
  return result
}
