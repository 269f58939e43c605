import { Context } from '@tenonjs/context'
import { TenonError, type Class } from '@tenonjs/contracts'
import { HttpRequest } from '@tenonjs/http-message'
import type { MiddlewareEntry } from '@tenonjs/middleware'
import {
  Router,
  type GroupOptions,
  type HostParams,
  type UrlParams,
  type RouteOptions,
  type RouteParams,
  type RouterConfig,
} from '@tenonjs/router'
import {
  RedirectHandler,
  ViewHandler,
  type CheckedHandler,
  type HttpHandlers,
  type HttpRoute,
  type RedirectStatus,
} from '../actions/handlers.js'
import { assertResolver, type ModelClass, type ModelResolver } from '../actions/model-binding.js'
import { CurrentServer, DEFAULT_SERVER, RouteRegistry } from './route-registry.js'

type Options = RouteOptions<MiddlewareEntry>

/** The application, server and groups that a router adds its routes to. */
interface RouterScope {
  readonly registry: RouteRegistry
  readonly config: RouterConfig
  /** Each server's outermost router. */
  readonly servers: Map<string, HttpRouter>
  readonly server: string
  readonly groups: readonly { prefix: string; options: GroupOptions<MiddlewareEntry> }[]
}

const VERBS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options', 'any'] as const

/** Lets this package reach a router's registry without making it public API. */
export let registryOf: (router: HttpRouter) => RouteRegistry

/** The routes of an application. Route files are given it, and any service can inject it. */
export class HttpRouter extends Router<HttpHandlers, MiddlewareEntry> {
  #scope: RouterScope

  static {
    registryOf = (router) => router.#scope.registry
    // Every added route is recorded. Overriding each method would repeat its generic signature.
    for (const name of [...VERBS, 'addRoute', 'resource'] as const) {
      const define = Reflect.get(Router.prototype, name) as () => HttpRoute | HttpRoute[]
      Reflect.set(this.prototype, name, function (this: HttpRouter, ...args: []) {
        return this.#record(() => define.apply(this, args))
      })
    }
  }

  constructor(config: RouterConfig = {}) {
    super(config)
    const servers = new Map<string, HttpRouter>([[DEFAULT_SERVER, this]])
    const registry = new RouteRegistry()
    this.#scope = { registry, config, servers, server: DEFAULT_SERVER, groups: [] }
  }

  override group<Prefix extends string, Result, Host extends string = string>(
    prefix: Prefix,
    define: (
      group: this & { readonly '~params': RouteParams<Prefix> & HostParams<NoInfer<Host>> },
    ) => Result,
    options: GroupOptions<MiddlewareEntry> & { readonly host?: Host | undefined } = {},
  ): Result {
    const scoped: typeof define = (group) => {
      group.#scope = { ...this.#scope, groups: [...this.#scope.groups, { prefix, options }] }
      return define(group)
    }
    return super.group(prefix, typeof define === 'function' ? scoped : define, options)
  }

  /**
   * The path of a named route, after the base path. For a route with a host it is an absolute URL
   * with the current request's scheme and port, or starts with `//host` outside a request.
   */
  override url(name: string, params: UrlParams = {}): string {
    const url = super.url(name, params)
    const { registry, server } = this.#scope
    const isOwnRequest = Context.current() && (Context.get(CurrentServer) ?? server) === server
    const request = isOwnRequest ? Context.get(HttpRequest) : undefined
    const basePath = request?.basePath ?? registry.basePathOf(server)
    const host = /^\/\/[^/]+/.exec(url)?.[0]
    if (!host) return basePath + url
    const scheme = request ? (request.secure ? 'https:' : 'http:') : ''
    const port = /:\d+$/.exec(request?.host ?? '')?.[0] ?? ''
    return scheme + host + port + basePath + url.slice(host.length)
  }

  /** The router for a key of `server.servers`, inside the same groups as this one. */
  server(name: string): this
  server<Result>(name: string, define: (router: this) => Result): Result
  server(name: string, define?: (router: this) => unknown): unknown {
    const { servers, config, groups } = this.#scope
    let router = servers.get(name)
    if (!router) {
      servers.set(name, (router = new HttpRouter(config)))
      router.#scope = { ...this.#scope, server: name, groups: [] }
    }
    for (const { prefix, options } of groups) {
      router = router.group(prefix, (group): HttpRouter => group, options)
    }
    return define ? define(router as this) : router
  }

  /** Adds a GET route that renders a view, with the route's parameters and `data`. */
  view(path: string, view: string, data: object = {}, options?: Options): HttpRoute {
    return this.get(path, new ViewHandler(view, data) as never, options)
  }

  /** Adds a route that redirects, by default with 302. `to` may use the path's `{placeholders}`. */
  redirect(path: string, to: string, status: RedirectStatus = 302, options?: Options): HttpRoute {
    return this.any(path, new RedirectHandler(to, status) as never, options)
  }

  /** Makes `resolver` find each action parameter of the class `model`. */
  model<Model>(model: ModelClass<Model>, resolver: Class<ModelResolver<NoInfer<Model>>>): void {
    assertResolver(model, resolver)
    this.#scope.registry.models.set(model, resolver)
  }

  /** Answers this server's requests that match no route. Plain data goes out with status 404. */
  notFound<Controller>(handler: CheckedHandler<Controller>): void {
    this.#setFallback(404, handler)
  }

  /** Answers requests whose path has routes for other methods only. `Allow` is added for it. */
  methodNotAllowed<Controller>(handler: CheckedHandler<Controller>): void {
    this.#setFallback(405, handler)
  }

  get #groupMiddleware(): MiddlewareEntry[] {
    return this.#scope.groups.flatMap(({ options }) => options.middleware ?? [])
  }

  #record(define: () => HttpRoute | HttpRoute[]): HttpRoute | HttpRoute[] | undefined {
    const { registry, server } = this.#scope
    try {
      const added = define()
      // A resource is a group of its own, so all of its middleware counts as a group's.
      const groupMiddlewareCount = Array.isArray(added) ? Infinity : this.#groupMiddleware.length
      registry.add([added].flat().map((route) => ({ server, route, groupMiddlewareCount })))
      return added
    } catch (error) {
      registry.report(error)
      return undefined
    }
  }

  #setFallback(fallback: 404 | 405, handler: unknown): void {
    const { registry, server, groups } = this.#scope
    if (groups.some(({ prefix, options }) => options.host || (prefix !== '' && prefix !== '/'))) {
      const summary = `a ${fallback} handler serves a whole server, but is set under a prefix or a host`
      throw new TenonError('TENON_INVALID_HANDLER', summary, {
        hint: "Set it outside the group. For one prefix, add a last route: any('/{path:.*}', …).",
      })
    }
    const route: HttpRoute = {
      methods: [],
      path: `the ${fallback} route`,
      handler: handler as HttpRoute['handler'],
      name: undefined,
      middleware: this.#groupMiddleware,
      parameters: [],
      meta: {},
    }
    registry.add([{ server, route, groupMiddlewareCount: Infinity, fallback }])
  }
}
