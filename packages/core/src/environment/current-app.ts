import { AsyncLocalStorage } from 'node:async_hooks'
import { Context } from '@tenonjs/context'
import { TenonError, type ServiceContainer } from '@tenonjs/contracts'
import type { Variables } from './dot-env.js'

/** What code can learn about its app without being handed it. */
export interface AppIdentity {
  readonly variables: Variables
  readonly overrides?: Readonly<Record<string, string>> | undefined
  /** Ignores the process's own environment. */
  readonly isolated?: boolean
  /** Gains each variable that `env()` is asked for and finds. */
  readonly reads?: Map<string, string>
  container?: ServiceContainer
}

const open = new Set<AppIdentity>()
const storage = new AsyncLocalStorage<AppIdentity>()
let running = 0

/** Runs a step of an app's loading or closing, during which it is the current app. */
export async function asApp<T>(app: AppIdentity, step: () => Promise<T>): Promise<T> {
  running++
  try {
    return await storage.run(app, step)
  } finally {
    // Left on, it would slow every promise of every request.
    if (--running === 0) storage.disable()
  }
}

/** Counts an app as open until the returned function is called. */
export function markOpen(app: AppIdentity): () => void {
  open.add(app)
  return () => void open.delete(app)
}

export function currentApp(): AppIdentity | undefined {
  const container = Context.current()?.container
  const serving = container && [...open].find((app) => app.container === container)
  return storage.getStore() ?? serving ?? (open.size === 1 ? [...open][0] : undefined)
}

/**
 * The current application's container, for code that the container did not build: that of the
 * request or command in progress, else of the app that is booting, else of the only open app.
 */
export function currentContainer(): ServiceContainer {
  const container = Context.current()?.container ?? currentApp()?.container
  if (container) return container
  const several = open.size > 1
  throw new TenonError(
    'TENON_NO_APPLICATION',
    several ? `${open.size} applications are open, and none is current` : 'no application is open',
    {
      hint: several
        ? 'Use app.container, or choose one with Context.run(work, app.container).'
        : 'Call currentContainer() after createApp() and before close(), and not in a config file.',
    },
  )
}
