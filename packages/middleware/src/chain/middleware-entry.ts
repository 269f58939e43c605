import type { AbstractClass } from '@tenonjs/contracts'
import type { HttpRequest, HttpResponse, Next } from '@tenonjs/http-message'
import { shape, type Shape } from '@tenonjs/support'

type Process = (
  request: HttpRequest,
  next: Next,
  ...parameters: never[]
) => HttpResponse | Promise<HttpResponse>

/** A function, a class with `process` that the container builds, or an object with `process`. */
export type MiddlewareTarget = (
  Process | AbstractClass<{ process: Process }> | { process: Process }
) & {
  /**
   * Checks the parameters of each use, at boot, and throws if they are wrong.
   * @returns the arguments that follow `next`.
   */
  parseParameters?(parameters: readonly unknown[]): readonly unknown[]
}

/** A middleware with settings for one use. */
export interface MiddlewareUse {
  readonly use: MiddlewareTarget | string
  /** The highest runs first. Default 0. A group passes it to members that set none. */
  readonly priority?: number
  /** Arguments after `next`, for values that `'alias:a,b'` cannot express. */
  readonly parameters?: readonly unknown[]
}

/** An item of a middleware list. Text is a group, an alias, or `'alias:parameter,parameter'`. */
export type MiddlewareEntry = MiddlewareTarget | MiddlewareUse | string

/** The `middlewares` config section. */
export interface MiddlewaresConfig {
  /** By server name: what runs for every request, whether or not it has a route. */
  readonly global?: Readonly<Record<string, readonly MiddlewareEntry[]>>
  readonly aliases?: Readonly<Record<string, MiddlewareEntry>>
  readonly groups?: Readonly<Record<string, readonly MiddlewareEntry[]>>
}

const target = shape.custom(
  'a function, a class, an alias or a group',
  (value) =>
    typeof value === 'string' ||
    typeof value === 'function' ||
    typeof (value as { process?: unknown } | null | undefined)?.process === 'function',
)

export const entryShape: Shape = shape.union(
  target,
  shape.object(
    { use: target, priority: shape.number(), parameters: shape.list(shape.anything()) },
    ['use'],
  ),
)

const lists = shape.record(shape.list(entryShape))

export const middlewaresShape: Shape = shape.object({
  global: lists,
  aliases: shape.record(entryShape),
  groups: lists,
})
