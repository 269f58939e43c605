import type { TenonError, WiringRoot } from '@tenonjs/contracts'
import type { HttpRequest } from '@tenonjs/http-message'
import type { MiddlewareEntry } from '@tenonjs/middleware'
import type { ControllerIndex } from '../controllers/controller-index.js'
import type { RouteServices } from '../routing/route-host.js'
import type { ModelResolvers } from './model-argument.js'

/** A route's handler with everything about it worked out. Making one builds no service. */
export interface Action {
  readonly run: (request: HttpRequest) => unknown
  readonly classMiddleware?: readonly MiddlewareEntry[]
  readonly methodMiddleware?: readonly MiddlewareEntry[]
}

/** What planning one route's action reads, and where it puts what it finds. */
export interface ActionContext {
  readonly container: RouteServices
  readonly controllers: ControllerIndex
  readonly models: ModelResolvers
  /** For messages: `GET /users/{id}`. */
  readonly route: string
  readonly placeholders: readonly string[]
  /** The services to check and prepare. */
  readonly roots: WiringRoot[]
  readonly problems: TenonError[]
}
