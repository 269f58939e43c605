import type { AbstractClass } from '@tenonjs/contracts'
import type { HttpRequest, HttpResponse, Next } from '@tenonjs/http-message'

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
  /** The highest runs first. Default 0. On a group, it holds for members that state none. */
  readonly priority?: number
  /** Arguments after `next`, for values that `'alias:a,b'` cannot spell. */
  readonly parameters?: readonly unknown[]
}

/** An item of a middleware list. Text is a group, an alias, or `'alias:parameter,parameter'`. */
export type MiddlewareEntry = MiddlewareTarget | MiddlewareUse | string
