// What each task thread runs.
import { BroadcastChannel, threadId } from 'node:worker_threads'
import { Context, EntryPoints } from '@tenonjs/context'
import { Locale, sanitizeError, type AbstractClass, type Application } from '@tenonjs/contracts'
import { Piscina } from 'piscina'
import { packError } from './error-transfer.js'
import { findOwner, notFound } from './find-owner.js'
import {
  decode,
  encode,
  type Address,
  type Notice,
  type TaskReply,
  type TaskRequest,
  type ThreadData,
} from './messages.js'
import { checkedClasses, TaskAspect } from './task-aspect.js'
import { markTaskThread } from './task-dispatcher.js'

/** A method of `@tenonjs/container`, which this package does not import. */
interface AspectCaller {
  callInside(aspect: typeof TaskAspect, instance: object, method: string, args: unknown[]): unknown
}

interface Booter {
  bootFromRecipe(
    options: object,
    relay: (channel: string, json: string) => void,
  ): Promise<Application>
}

const { recipe, maxBytes, sourceMaps, channel: channelName } = Piscina.workerData as ThreadData
const notices = new BroadcastChannel(channelName)
const notify = (notice: Notice): void => notices.postMessage(notice)
let booting: Promise<Application | undefined> | undefined
let closing: Promise<void> | undefined

markTaskThread()
process.setSourceMapsEnabled(sourceMaps)
notices.onmessage = (event) => {
  if (((event as MessageEvent).data as Notice).type === 'close') closing ??= close()
}

async function boot(): Promise<Application | undefined> {
  if (!recipe) return undefined
  const booter = (await import(recipe.module)) as Booter
  return booter.bootFromRecipe(recipe.options, (channel, json) =>
    notify({ type: 'publish', channel, json }),
  )
}

async function close(): Promise<void> {
  try {
    await (await booting)?.close()
  } catch (error) {
    process.emitWarning(sanitizeError(error))
  }
  notify({ type: 'closed', threadId })
}

function targetOf(address: Address, app: Application | undefined): AbstractClass | URL {
  if ('module' in address) return new URL(address.module)
  const { className, file } = address
  const scanned = new Map<AbstractClass, string>(app?.classes.map((one) => [one.target, one.file]))
  const bound = file === undefined ? (app?.container.bindings() ?? []) : []
  const known = new Set([...scanned.keys(), ...checkedClasses, ...bound.map(({ token }) => token)])
  const found = [...known].filter(
    (one): one is AbstractClass =>
      typeof one === 'function' && one.name === className && scanned.get(one) === file,
  )
  if (found.length === 1) return found[0]!
  throw notFound(
    `a task thread finds ${found.length === 0 ? 'no' : 'more than one'} class ${className}`,
    'Export it from a file under app/. In a test, set task.inline.',
  )
}

async function call(
  request: TaskRequest,
  app: Application | undefined,
  signal: AbortSignal,
): Promise<unknown> {
  const { address, locale } = request
  if (locale !== undefined) Context.set(Locale, locale)
  const args = decode(request.args) as unknown[]
  for (const index of request.signals) args[index] = signal
  const owner = await findOwner(targetOf(address, app), address.method, app)
  notify({ type: 'started', id: request.id })
  return request.intercepted
    ? (app!.container as unknown as AspectCaller).callInside(
        TaskAspect,
        owner,
        address.method,
        args,
      )
    : owner[address.method]!(...args)
}

export default async function runTask(request: TaskRequest): Promise<TaskReply> {
  const { name, requestId: id, headers } = request
  let app: Application | undefined
  try {
    app = await (booting ??= boot().catch((error: unknown) => {
      // The next task tries again, since the cause may be a service that was down.
      booting = undefined
      throw error
    }))
    const entryPoints = app?.container.get(EntryPoints) ?? new EntryPoints()
    const result = await entryPoints.run({ kind: 'task', name, id, headers }, (signal) =>
      call(request, app, signal),
    )
    return { result: encode(result, `the result of ${name}`, maxBytes) }
  } catch (error) {
    return { error: packError(error, app) }
  }
}
