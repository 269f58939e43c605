import type { AbstractClass, MethodName } from '@tenonjs/contracts'
import type { RouteParams } from './patterns/route-params.js'

/** `[Controller, 'method']`. Given the controller's instance type, the method's name is checked. */
export type ControllerAction<Controller = never> = [Controller] extends [never]
  ? readonly [controller: AbstractClass, method: string]
  : readonly [controller: AbstractClass<Controller>, method: MethodName<NoInfer<Controller>>]

/**
 * Describes handlers whose type depends on the pattern. Extend it, and use `this['params']`.
 *
 * @example
 * interface Handlers extends HandlerTemplate { handler: (params: this['params']) => string }
 * new Router<Handlers>().get('/users/{id}', (params) => params.id)
 */
export interface HandlerTemplate {
  readonly params: unknown
  readonly handler: unknown
}

/** What a router takes unless it is told otherwise. */
export type AnyHandler = ControllerAction | string | ((...args: never[]) => unknown)

type Filled<Handler, Params> = Handler extends HandlerTemplate
  ? (Handler & { readonly params: Params })['handler']
  : Handler

/** A handler as a route holds it. */
export type StoredHandler<Handler> = Filled<Handler, RouteParams>

/** A handler as it is given for a pattern with these parameters. */
export type GivenHandler<Handler, Params, Controller> =
  | Exclude<Filled<Handler, Params>, ControllerAction>
  | (ControllerAction extends StoredHandler<Handler>
      ? readonly [controller: AbstractClass<Controller>, method: MethodName<NoInfer<Controller>>]
      : never)
