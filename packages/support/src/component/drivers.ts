import { TenonError, type ErrorCode, type ServiceContainer, type Token } from '@tenonjs/contracts'
import { describeValue } from '../describe-value.js'
import { nearestName } from '../nearest-name.js'
import { isClass } from '../value-kind.js'

/** An entry of a section's `drivers`: a class, a token, or a function that makes the driver. */
export type Driver<T> = Token<T> | ((options: never, container: ServiceContainer) => T | Promise<T>)

/**
 * Looks a driver's name up among an app's own drivers, and then among the built-in ones.
 * @returns the app's driver, or `undefined` if the name means a built-in one.
 */
export function findDriver<T>(
  name: string,
  choices: {
    /** What the drivers are for: `'session'`. */
    readonly kind: string
    /** Where the name was set: `'session.driver'`. */
    readonly setting: string
    readonly builtIn: readonly string[]
    readonly custom?: Readonly<Record<string, T>> | undefined
    readonly code?: ErrorCode
  },
): T | undefined {
  const { kind, setting, builtIn, custom = {}, code = 'TENON_UNKNOWN_DRIVER' } = choices
  if (Object.hasOwn(custom, name)) return custom[name]
  if (builtIn.includes(name)) return undefined
  const names = [...new Set([...builtIn, ...Object.keys(custom)])]
  const nearest = nearestName(name, names)
  throw new TenonError(code, `there is no ${kind} driver named ${describeValue(name)}`, {
    details: nearest ? [`Did you mean "${nearest}"?`] : [],
    hint: `Set ${setting} to one of: ${names.join(', ')}.`,
  })
}

/**
 * Makes an app's own driver. A function is called with the options and the container. A class or
 * token comes from the container: with `options`, as a new instance that gets them by that name.
 */
export function createDriver<T>(
  driver: Driver<T>,
  container: ServiceContainer,
  options?: unknown,
): T | Promise<T> {
  const token = driver as Token<T>
  if (typeof driver === 'function' && !isClass(driver) && !container.has(token)) {
    const factory = driver as (options: unknown, container: ServiceContainer) => T | Promise<T>
    return factory(options ?? {}, container)
  }
  return options === undefined ? container.getAsync(token) : container.make(token, { options })
}
