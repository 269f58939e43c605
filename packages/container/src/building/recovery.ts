import { messageOf, TenonError } from '@tenonjs/contracts'
import type { Class, ServiceContainer, Token } from '@tenonjs/contracts'
import { assertShape, isClass, shape } from '@tenonjs/support'
import { mistake } from '../plans/need.js'
import { mistakeError, type Step } from '../wiring/chain.js'

/** Sees what a constructor or a factory threw. Unless it returns `undefined`, that is the service. */
export type ErrorHandler = (error: unknown, token: Token, container: ServiceContainer) => unknown

/** An error handler that the container builds. */
export type ErrorHandlerClass = Class<{ handle: ErrorHandler }>

/** Finds a fallback for a service that failed to build. */
export class Recovery {
  readonly #container: ServiceContainer
  #handler: ErrorHandler | ErrorHandlerClass | undefined
  #handling = false

  constructor(container: ServiceContainer) {
    this.#container = container
  }

  use(handler: ErrorHandler | ErrorHandlerClass | undefined): void {
    if (handler !== undefined) assertShape(shape.function(), handler, 'error handler')
    this.#handler = handler
  }

  /** Gives the fallback, or throws. With `shared`, the error comes to name that singleton. */
  recover(error: unknown, token: Token, shared?: Step): unknown {
    const own = (error as { handle?: unknown } | null | undefined)?.handle
    let fallback: unknown = typeof own === 'function' ? own.call(error, this.#container) : undefined
    if (fallback === undefined) fallback = this.#handle(error, token)
    if (fallback !== undefined) return fallback
    // What a request's own service throws, such as a 401, is part of that request's logic.
    if (!shared || error instanceof TenonError) throw error
    const hint = `${shared.name} threw while it was being built: ${messageOf(error)}`
    throw mistakeError(mistake('TENON_SERVICE_FAILED', undefined, hint), shared, error)
  }

  #handle(error: unknown, token: Token): unknown {
    const handler = this.#handler
    // A failure of the handler, or of what it asks for, must not come back to it.
    if (!handler || this.#handling) return undefined
    this.#handling = true
    try {
      return isClass(handler)
        ? this.#container.get(handler as ErrorHandlerClass).handle(error, token, this.#container)
        : (handler as ErrorHandler)(error, token, this.#container)
    } finally {
      this.#handling = false
    }
  }
}
