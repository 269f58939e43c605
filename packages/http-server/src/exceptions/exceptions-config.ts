import type { Class } from '@tenonjs/contracts'
import type { HttpRequest, HttpResponse } from '@tenonjs/http-message'
import { shape, type Shape } from '@tenonjs/support'

type Answer = HttpResponse | undefined | void

/** Answers an error, or returns nothing to leave it to the next handler. */
export interface ExceptionHandler {
  handle(error: unknown, request: HttpRequest): Answer | Promise<Answer>
}

/** A class that the container builds, or a function. */
export type ExceptionHandlerEntry = Class<ExceptionHandler> | ExceptionHandler['handle']

/** The `exceptions` section. */
export interface ExceptionsConfig {
  /** Shows messages and stacks to clients. Never switch it on in production. */
  readonly debug?: boolean
  /**
   * Shows a 5xx with its source and request, to clients on this machine only. By default it is on
   * under `tenon dev`, unless `NODE_ENV` is `production`.
   */
  readonly devPage?: boolean
  /** By server, in the order that they are asked. */
  readonly handlers?: Readonly<Record<string, readonly ExceptionHandlerEntry[]>>
}

export const exceptionsShape: Shape = shape.object({
  debug: shape.boolean(),
  devPage: shape.boolean(),
  handlers: shape.record(shape.list(shape.function())),
})
