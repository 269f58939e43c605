import { AsyncLocalStorage } from 'node:async_hooks'
import { Context } from '@tenonjs/context'
import { noApplication, setContainerSource } from '@tenonjs/context/internal'
import type { ServiceContainer } from '@tenonjs/contracts'
import { setEnvSource } from '@tenonjs/support'
import type { Variables } from './dot-env.js'

/** What `env()` and `currentContainer()` need to know about one app. */
export interface AppEnvironment {
  readonly variables: Variables
  readonly overrides?: Readonly<Record<string, string>> | undefined
  /** Ignores the process's own environment. */
  readonly isolated?: boolean
  /** The process was started for this app, as by the `tenon` command. */
  readonly ownsProcess?: boolean
  /** Collects the variables that `env()` has read, so that errors can name them. */
  readonly reads?: Map<string, string>
  container?: ServiceContainer
}

const openApps = new Set<AppEnvironment>()
const storage = new AsyncLocalStorage<AppEnvironment>()
let runningSteps = 0
/** The app that owns the process, while one of its steps runs without `storage`. */
let processOwner: AppEnvironment | undefined

/** Runs a step of an app's loading or closing, during which it is the current app. */
export async function runAsApp<T>(app: AppEnvironment, step: () => Promise<T>): Promise<T> {
  // An enabled AsyncLocalStorage slows every promise, and on Node 20 the whole boot by a tenth.
  // So it is on only while needed, and the app that owns the process does without it.
  const direct = app.ownsProcess && runningSteps === 0
  if (direct) processOwner = app
  runningSteps++
  try {
    return await (direct ? step() : storage.run(app, step))
  } finally {
    if (direct) processOwner = undefined
    if (--runningSteps === 0) storage.disable()
  }
}

/** Counts an app as open until the returned function is called. */
export function markOpen(app: AppEnvironment): () => void {
  openApps.add(app)
  return () => void openApps.delete(app)
}

function currentApp(): AppEnvironment | undefined {
  const container = Context.current()?.container
  const contextApp = container && [...openApps].find((app) => app.container === container)
  const onlyApp = openApps.size === 1 ? [...openApps][0] : undefined
  return storage.getStore() ?? contextApp ?? processOwner ?? onlyApp
}

setContainerSource(() => {
  const container = currentApp()?.container
  if (!container) throw noApplication(openApps.size)
  return container
})

/** For each `trackEnv` in progress, the variables that have been read so far. */
const trackers = new Set<Map<string, string | undefined>>()

/** The environment first, then the current app's `.env`, which never leaks to another app. */
function lookUp(name: string): string | undefined {
  const app = currentApp()
  if (app?.overrides && Object.hasOwn(app.overrides, name)) return app.overrides[name]
  const inherited = !app?.isolated && Object.hasOwn(process.env, name)
  return inherited ? process.env[name] : app?.variables.get(name)
}

setEnvSource((name) => {
  const value = lookUp(name)
  if (value !== undefined) currentApp()?.reads?.set(name, value)
  for (const seen of trackers) seen.set(name, value)
  return value
})

/**
 * Records which variables are read while `work` runs. It gets a function that later tells whether
 * the current app has the same values for them.
 */
export async function trackEnv<T>(work: (sameEnv: () => boolean) => Promise<T>): Promise<T> {
  const seen = new Map<string, string | undefined>()
  let done = false
  trackers.add(seen)
  try {
    return await work(() => done && [...seen].every(([name, value]) => lookUp(name) === value))
  } finally {
    done = true
    trackers.delete(seen)
  }
}
