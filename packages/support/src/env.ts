import { TenonError } from '@tenonjs/contracts'
import { durationToMs, type Duration } from './duration.js'

export type EnvSource = (name: string) => string | undefined

// On the global object, so that it holds even if an app ends up with two copies of this package.
const SOURCE = Symbol.for('tenon.env-source')
const host = globalThis as {
  [SOURCE]?: EnvSource
  process?: { env: Record<string, string | undefined> }
}

/** Makes `env` read from `source`. `@tenonjs/core` calls this to add the app's `.env`. */
export function setEnvSource(source: EnvSource): void {
  host[SOURCE] = source
}

const BOOLEANS = new Map<string, boolean>([
  ...['true', '1', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', '0', 'no', 'off'].map((word) => [word, false] as const),
])

/**
 * Reads an environment variable, converted to the type of `fallback`. A list is split at commas.
 * An empty variable counts as unset if there is a fallback. A value that does not convert throws.
 */
export function env(name: string): string | undefined
export function env(name: string, fallback: boolean): boolean
export function env(name: string, fallback: number): number
export function env(name: string, fallback: Duration): Duration
export function env(name: string, fallback: readonly string[]): string[]
export function env(name: string, fallback: string): string
export function env<const Choice extends string>(
  name: string,
  fallback: NoInfer<Choice>,
  options: { readonly oneOf: readonly Choice[] },
): Choice
export function env(
  name: string,
  fallback?: unknown,
  options?: { oneOf: readonly string[] },
): unknown {
  const raw: unknown = host[SOURCE] ? host[SOURCE](name) : host.process?.env[name]
  if (typeof raw !== 'string') return fallback
  if (fallback == null) return raw
  const text = raw.trim()
  if (text === '') return fallback
  if (options?.oneOf) {
    return options.oneOf.includes(text)
      ? text
      : refuse(name, raw, `one of ${options.oneOf.join(', ')}`)
  }
  if (Array.isArray(fallback))
    return text
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean)
  if (typeof fallback === 'boolean') {
    return BOOLEANS.get(text.toLowerCase()) ?? refuse(name, raw, 'true or false')
  }
  if (typeof fallback === 'number') {
    const exact =
      /^[+-]?\d+(\.\d+)?$/.test(text) && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER
    return exact ? Number(text) : refuse(name, raw, 'a number')
  }
  if (durationToMs(fallback) === undefined) return raw
  return durationToMs(text) === undefined ? refuse(name, raw, 'a duration such as 30s') : text
}

function refuse(name: string, value: string, expected: string): never {
  throw new TenonError(
    'TENON_INVALID_ENV',
    `${name} must be ${expected}, but is ${JSON.stringify(value)}`,
    { hint: `Correct ${name} in the environment or in .env.` },
  )
}
