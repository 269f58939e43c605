import type { AbstractClass, MethodName } from '@tenonjs/contracts'
import type { Duration, Size } from '@tenonjs/support'
import type { RouteParams } from './patterns/route-params.js'

/** Limits on a request's input. A key that is left out keeps the value of `server.limits`. */
export interface RouteLimits {
  readonly body?: Size
  readonly uploads?: Size
  readonly fields?: number
  readonly formDepth?: number
  readonly jsonDepth?: number
  readonly requestTimeout?: Duration
}

export interface RouteOptions<Middleware = unknown> {
  /** The name for `url()`. A group's `name` goes before it. */
  readonly name?: string | undefined
  /** Runs after the middleware of the route's groups. */
  readonly middleware?: readonly Middleware[] | undefined
  /** Data of your own. It overrides that of the route's groups, key by key. */
  readonly meta?: Readonly<Record<string, unknown>> | undefined
  /** Only requests for this host match. It may have placeholders: `'{tenant}.example.com'`. */
  readonly host?: string | undefined
  /** They override the groups', key by key. The router only stores them; a server applies them. */
  readonly limits?: RouteLimits | undefined
  /** The status for a handler's plain result. The router only stores it; a server applies it. */
  readonly status?: number | undefined
}

export interface GroupOptions<Middleware = unknown> extends Omit<
  RouteOptions<Middleware>,
  'status'
> {
  /** Goes before the name of each named route, as it is: `'admin.'`. */
  readonly name?: string | undefined
  /** Lets the group's routes give only a method's name as their handler. */
  readonly controller?: AbstractClass | undefined
}

/** A registered route, with all that its groups add. */
export interface Route<Handler = AnyHandler, Middleware = unknown> {
  /** In upper case. `HEAD` is listed only if it was asked for. */
  readonly methods: readonly string[]
  /** The whole pattern. */
  readonly path: string
  readonly handler: StoredHandler<Handler>
  readonly name: string | undefined
  /** The outermost group's first. */
  readonly middleware: readonly Middleware[]
  /** The placeholders of the host, then of the path. */
  readonly parameters: readonly { readonly name: string; readonly optional: boolean }[]
  readonly meta: Readonly<Record<string, unknown>>
  /** The host's pattern. Absent if the route answers every host. */
  readonly host?: string
  readonly limits?: RouteLimits
  readonly status?: number
}

/** What `Router.find` gives. */
export type RouteMatch<Handler = AnyHandler, Middleware = unknown> = Lookup<
  Route<Handler, Middleware>
>

export interface Found<R> {
  readonly status: 'found'
  readonly route: R
  /** Decoded. An optional parameter that the path leaves out is absent. */
  readonly params: Readonly<Record<string, string>>
}

export type Lookup<R> =
  | Found<R>
  | { readonly status: 'method-not-allowed'; readonly allowed: readonly string[] }
  | { readonly status: 'not-found' }
  | { readonly status: 'bad-url' }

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
