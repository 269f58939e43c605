import type { AbstractClass, MethodName, Resolved, Token } from '@tenonjs/contracts'
import type { HttpRequest, RouteParams } from '@tenonjs/http-message'
import type { MiddlewareEntry } from '@tenonjs/middleware'
import type { ControllerAction, HandlerTemplate, Route } from '@tenonjs/router'
import { assertShape, isClass, shape } from '@tenonjs/support'

/** Flattens the intersection of groups' parameters, so that it fits `RouteParams`. */
type RequestWith<Params> = HttpRequest<
  Extract<{ [Name in keyof Params]: Params[Name] }, RouteParams>
>

/** A closure with the services that it needs, made by `withServices()`. */
export class InjectedHandler<Params = RouteParams> {
  constructor(
    readonly tokens: readonly Token[],
    readonly handle: (request: RequestWith<Params>, ...services: never[]) => unknown,
  ) {}
}

/** What a route leads to. */
export type RouteHandler<Params = RouteParams> =
  ((request: RequestWith<Params>) => unknown) | InjectedHandler<Params> | ControllerAction | string

/** A handler whose `[Controller, 'method']` is checked against the class. */
export type CheckedHandler<Controller> =
  | Exclude<RouteHandler, ControllerAction>
  | readonly [controller: AbstractClass<Controller>, method: MethodName<NoInfer<Controller>>]

export interface HttpHandlers extends HandlerTemplate {
  readonly handler: RouteHandler<this['params']>
}

export type HttpRoute = Route<HttpHandlers, MiddlewareEntry>

type Services<Tokens extends readonly Token[]> = {
  -readonly [Position in keyof Tokens]: Resolved<Tokens[Position]>
}

const handlerShape = shape.object(
  { tokens: shape.list(shape.anything()), handle: shape.function() },
  ['tokens', 'handle'],
)

/**
 * Makes a handler of a closure that gets services, or bound models, after the request.
 *
 * @example router.get('/users', withServices([UserService], (request, users) => users.all()))
 */
export function withServices<const Tokens extends readonly Token[], Params = RouteParams>(
  tokens: Tokens,
  handle: (request: RequestWith<Params>, ...services: Services<Tokens>) => unknown,
): InjectedHandler<Params> {
  assertShape(handlerShape, { tokens, handle }, 'arguments of withServices()')
  return new InjectedHandler<Params>(tokens, handle as InjectedHandler<Params>['handle'])
}

/** The handler of a route made by `router.view()`. */
export class ViewHandler {
  constructor(
    readonly view: string,
    readonly data: object,
  ) {}
}

export type RedirectStatus = 301 | 302 | 303 | 307 | 308

/** The handler of a route made by `router.redirect()`. */
export class RedirectHandler {
  constructor(
    readonly to: string,
    readonly status: RedirectStatus,
  ) {}
}

export function isControllerAction(handler: unknown): handler is [AbstractClass, string] {
  return Array.isArray(handler) && isClass(handler[0]) && typeof handler[1] === 'string'
}

/** A handler as listings show it. */
export function describeHandler(handler: unknown): string {
  if (isControllerAction(handler)) return `${handler[0].name}@${handler[1]}`
  if (handler instanceof ViewHandler) return `View ${handler.view}`
  if (handler instanceof RedirectHandler) return `Redirect ${handler.to}`
  return typeof handler === 'string' ? handler : 'Closure'
}
