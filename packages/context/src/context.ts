import {
  sanitizeError,
  TenonError,
  tokenName,
  type RequestScope,
  type ServiceContainer,
  type Token,
} from '@tenonjs/contracts'
import { OverlayScope, RootScope, type OpenScope } from './scope.js'
import { storage } from './storage.js'

function throwNoContext(action: string): never {
  throw new TenonError('TENON_NO_CONTEXT', `cannot ${action} outside a request`, {
    hint: 'Do it while handling a request or a command, or inside Context.run().',
  })
}

async function run<T>(work: () => T, container?: ServiceContainer): Promise<Awaited<T>> {
  const scope = new RootScope(container ?? storage.getStore()?.container)
  let result: Awaited<T>
  try {
    result = await storage.run(scope, work)
  } catch (error) {
    // The error of `work` is thrown, so a failed clean-up can only be a warning.
    await scope.end()?.catch((failure: Error) => process.emitWarning(sanitizeError(failure)))
    throw error
  }
  const ending = scope.end()
  if (ending) await ending
  return result
}

/** Storage that follows one request, command or job through its asynchronous calls. */
export const Context = {
  /** Runs `work` in a new, empty context, which ends when the work settles. */
  run,

  /** The current scope, or `undefined` outside any. */
  current: (): RequestScope | undefined => storage.getStore(),

  get: <T = unknown>(key: Token<T>): T | undefined => storage.getStore()?.get(key) as T | undefined,

  has: (key: Token): boolean => storage.getStore()?.has(key) ?? false,

  set<T>(key: Token<T>, value: NoInfer<T>): void {
    const scope = storage.getStore() ?? throwNoContext(`set ${tokenName(key)}`)
    scope.set(key, value)
  },

  delete: (key: Token): void => storage.getStore()?.delete(key),

  /** The value of `key`, which `create` makes the first time. */
  getOrSet<T>(key: Token<T>, create: () => T): T {
    const scope = storage.getStore() ?? throwNoContext(`set ${tokenName(key)}`)
    if (!scope.has(key)) scope.set(key, create())
    return scope.get(key) as T
  },

  /**
   * Runs `work` with `key` set for it alone; parallel branches keep their own value, and all
   * other keys stay shared. Outside a context it opens one, as `run` does.
   */
  async with<T, R>(
    key: Token<T>,
    value: NoInfer<T> | undefined,
    work: () => R,
  ): Promise<Awaited<R>> {
    const overlay = (): R => storage.run(new OverlayScope(storage.getStore()!, key, value), work)
    return await (storage.getStore() ? overlay() : run(overlay))
  },

  /** Runs `cleanUp` when the context ends, last registered first. Returns a way to cancel it. */
  defer(cleanUp: () => unknown): () => void {
    const scope = storage.getStore() ?? throwNoContext('defer a clean-up')
    const cancel = scope.onEnd(cleanUp)
    if (cancel) return cancel
    throw new TenonError('TENON_NO_CONTEXT', 'cannot defer a clean-up: the request has ended', {
      hint: 'Give work that outlives a request its own context, with Context.run().',
    })
  },

  /** Runs `work` outside any context, for timers and connections that outlive the request. */
  detach: <T>(work: () => T): T => (storage.getStore() ? storage.run(undefined, work) : work()),

  /** Makes a scope for a server to `enter` as often as it needs and to end itself. */
  open: (container?: ServiceContainer): OpenScope => new RootScope(container),

  /** Runs `work` inside `scope`. */
  enter: <T>(scope: RequestScope, work: () => T): T => storage.run(scope, work),
}
