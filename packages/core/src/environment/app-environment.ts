import { setEnvSource } from '@tenonjs/support'
import { currentApp } from './current-app.js'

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

export interface EnvReads {
  /** Whether the current app would get the same values. */
  unchanged(): boolean
}

/** Notes which variables are read while `work` runs. */
export async function trackEnv<T>(work: (reads: EnvReads) => Promise<T>): Promise<T> {
  const seen = new Map<string, string | undefined>()
  let done = false
  trackers.add(seen)
  try {
    return await work({
      unchanged: () => done && [...seen].every(([name, value]) => lookUp(name) === value),
    })
  } finally {
    done = true
    trackers.delete(seen)
  }
}
