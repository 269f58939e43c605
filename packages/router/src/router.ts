import type { AbstractClass } from '@tenonjs/contracts'
import { assertShape, isClass } from '@tenonjs/support'
import type { UrlParams } from './build-url.js'
import { routerConfigShape, type RouterConfig } from './config-provider.js'
import type { HostParams, RouteParams } from './patterns/route-params.js'
import { resourceRoutes, type ResourceOptions } from './resource.js'
import {
  IMPORT_HINT,
  invalidRoute,
  nestScope,
  normalizeMethods,
  resolveHandler,
  ROOT_SCOPE,
  type RouteScope,
} from './route-scope.js'
import { RouteTable } from './route-table.js'
import type {
  AnyHandler,
  GivenHandler,
  GroupOptions,
  Route,
  RouteMatch,
  RouteOptions,
  StoredHandler,
} from './route.js'

/** What `any()` answers. HEAD follows from GET. */
const ANY_METHODS: readonly string[] = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']

/** The arguments that define a route, inside groups whose prefixes have the parameters `Outer`. */
type Definition<
  Handler,
  Middleware,
  Outer,
  Path extends string,
  Controller,
  Host extends string,
> = [
  path: Path,
  handler: GivenHandler<
    Handler,
    Outer & RouteParams<NoInfer<Path>> & HostParams<NoInfer<Host>>,
    Controller
  >,
  options?: RouteOptions<Middleware> & { readonly host?: Host | undefined },
]

/**
 * Maps methods and paths to handlers. It never calls a handler or a middleware, so both can be
 * of any type. `Handler` may also be a `HandlerTemplate`.
 */
export class Router<Handler = AnyHandler, Middleware = unknown> {
  /** Carries the parameters of the enclosing groups' prefixes. It exists only as a type. */
  declare readonly '~params': unknown
  #table: RouteTable<Handler, Middleware>
  #scope: RouteScope<Middleware> = ROOT_SCOPE

  constructor(options: RouterConfig = {}) {
    assertShape(routerConfigShape, options, 'router options')
    this.#table = new RouteTable(options.ignoreTrailingSlash ?? false)
  }

  /** Adds a GET route, which answers HEAD too unless a HEAD route does. */
  get<Path extends string, C, Host extends string = string>(
    ...route: Definition<Handler, Middleware, this['~params'], Path, C, Host>
  ): Route<Handler, Middleware> {
    return this.#add('GET', ...route)
  }

  post<Path extends string, C, Host extends string = string>(
    ...route: Definition<Handler, Middleware, this['~params'], Path, C, Host>
  ): Route<Handler, Middleware> {
    return this.#add('POST', ...route)
  }

  put<Path extends string, C, Host extends string = string>(
    ...route: Definition<Handler, Middleware, this['~params'], Path, C, Host>
  ): Route<Handler, Middleware> {
    return this.#add('PUT', ...route)
  }

  patch<Path extends string, C, Host extends string = string>(
    ...route: Definition<Handler, Middleware, this['~params'], Path, C, Host>
  ): Route<Handler, Middleware> {
    return this.#add('PATCH', ...route)
  }

  delete<Path extends string, C, Host extends string = string>(
    ...route: Definition<Handler, Middleware, this['~params'], Path, C, Host>
  ): Route<Handler, Middleware> {
    return this.#add('DELETE', ...route)
  }

  head<Path extends string, C, Host extends string = string>(
    ...route: Definition<Handler, Middleware, this['~params'], Path, C, Host>
  ): Route<Handler, Middleware> {
    return this.#add('HEAD', ...route)
  }

  options<Path extends string, C, Host extends string = string>(
    ...route: Definition<Handler, Middleware, this['~params'], Path, C, Host>
  ): Route<Handler, Middleware> {
    return this.#add('OPTIONS', ...route)
  }

  /** Adds a route for the common methods, except those that the same pattern already has. */
  any<Path extends string, C, Host extends string = string>(
    ...route: Definition<Handler, Middleware, this['~params'], Path, C, Host>
  ): Route<Handler, Middleware> {
    return this.#add(ANY_METHODS, ...route)
  }

  /** Adds a route for one method or several, in any letter case. */
  addRoute<Path extends string, C, Host extends string = string>(
    methods: string | readonly string[],
    ...route: Definition<Handler, Middleware, this['~params'], Path, C, Host>
  ): Route<Handler, Middleware> {
    return this.#add(methods, ...route)
  }

  /**
   * Calls `define` with a router that adds the prefix and the options to its routes.
   * @returns what `define` returns, so an async one can be awaited.
   */
  group<Prefix extends string, Result, Host extends string = string>(
    prefix: Prefix,
    define: (
      group: this & { readonly '~params': RouteParams<Prefix> & HostParams<NoInfer<Host>> },
    ) => Result,
    options: GroupOptions<Middleware> & { readonly host?: Host | undefined } = {},
  ): Result {
    const group = this.createGroup()
    group.#table = this.#table
    group.#scope = nestScope(this.#scope, 'group', prefix, options)
    if (typeof define !== 'function') {
      const hint = 'Write group(prefix, (group) => { … }, options).'
      throw invalidRoute(`the group ${group.#scope.path} has no function`, hint)
    }
    return define(group as Parameters<typeof define>[0])
  }

  /** Adds the routes `index`, `create`, `store`, `show`, `edit`, `update` and `destroy`. */
  resource(
    path: string,
    controller: AbstractClass,
    options: ResourceOptions<Middleware> = {},
  ): Route<Handler, Middleware>[] {
    if (!isClass(controller)) {
      throw invalidRoute(`the resource ${path} has no controller`, `Give a class. ${IMPORT_HINT}`)
    }
    const { middleware, meta, host, limits } = options
    const addAll = (group: Router<Handler, Middleware>): Route<Handler, Middleware>[] =>
      resourceRoutes(path, options).map((route) =>
        group.#add(route.methods, route.path, [controller, route.action], { name: route.name }),
      )
    return this.group(path, addAll, { middleware, meta, host, limits })
  }

  /**
   * Finds the route for a request. `path` is still encoded, and may have a query.
   * @param host The `Host` header. Without it, no route that has a `host` matches.
   */
  find(method: string, path: string, host?: string): RouteMatch<Handler, Middleware> {
    return this.#table.matcher.find(method, path, host)
  }

  /**
   * The encoded path of a named route, after `//host` if the route has a host.
   * Parameters that its patterns lack become the query.
   */
  url(name: string, params: UrlParams = {}): string {
    return this.#table.url(name, params)
  }

  /** Whether a route has this name. */
  has(name: string): boolean {
    return this.#table.has(name)
  }

  /** Every route, in registration order. */
  routes(): Route<Handler, Middleware>[] {
    return [...this.#table.routes]
  }

  /** Makes the router that a group hands out. Override it if your constructor needs arguments. */
  protected createGroup(): this {
    return new (this.constructor as new () => this)()
  }

  #add(
    methods: string | readonly string[],
    pattern: string,
    handler: unknown,
    options: RouteOptions<Middleware> = {},
  ): Route<Handler, Middleware> {
    const scope = nestScope(this.#scope, 'route', pattern, options)
    const draft = {
      methods: normalizeMethods(methods, scope.path),
      path: scope.path,
      handler: resolveHandler(scope, handler) as StoredHandler<Handler>,
      name: options.name === undefined ? undefined : scope.name,
      middleware: scope.middleware,
      meta: scope.meta,
      ...(scope.host !== undefined && { host: scope.host }),
      ...(scope.limits && { limits: scope.limits }),
      ...(options.status != null && { status: options.status }),
    }
    return this.#table.add(draft, methods === ANY_METHODS)
  }
}
