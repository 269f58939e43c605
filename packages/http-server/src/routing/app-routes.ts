import { TenonError, WiringError, type ScannedClass } from '@tenonjs/contracts'
import type { MiddlewareChain, MiddlewareRegistry, MiddlewaresConfig } from '@tenonjs/middleware'
import { nearestName } from '@tenonjs/support'
import type { RouteServices } from '../actions/action.js'
import {
  ExceptionChain,
  planExceptionHandler,
  type ExceptionsConfig,
  type NamedHandler,
} from '../exceptions/exception-chain.js'
import type { Dispatcher } from '../transport/dispatcher.js'
import { basePathOf, type ServerLogger, type ServerSettings } from '../transport/settings.js'
import { staticFiles } from '../transport/static-files.js'
import { registryOf, type HttpRouter } from './http-router.js'
import { RouteDispatcher } from './route-dispatcher.js'
import { RoutePlanner, type RoutePlan } from './route-planner.js'
import type { RouteRegistry } from './route-registry.js'

/** What routing needs from its surroundings: an application, or a standalone server. */
export interface RoutingEnvironment {
  readonly container: RouteServices
  readonly classes: readonly ScannedClass[]
  readonly appFolder: string
  /** This and `logger` are read late, since providers can change them until they have booted. */
  settings(): {
    readonly server: ServerSettings
    readonly middlewares: MiddlewaresConfig
    readonly exceptions: ExceptionsConfig
    readonly secretParameters?: readonly string[]
  }
  logger(): ServerLogger
  /** Reports a likely mistake that does not stop the boot. */
  readonly warn: (message: string) => void
  /** Adds the routes of the app's route files and controllers, and returns their errors. */
  load(router: HttpRouter): Promise<TenonError[]>
}

interface ServerPlan {
  readonly global: MiddlewareChain
  readonly handlers: readonly NamedHandler[]
}

/** Loads, checks and plans an application's routes, and makes a dispatcher for each server. */
export class AppRoutes {
  readonly #environment: RoutingEnvironment
  readonly #router: HttpRouter
  readonly #registry: RouteRegistry
  readonly #planner: RoutePlanner
  readonly #servers = new Map<string, ServerPlan>()
  readonly #plans: RoutePlan[] = []
  readonly #dispatchers = new Map<string, RouteDispatcher>()
  #checked: Promise<TenonError[]> | undefined
  #built: Promise<void> | undefined

  constructor(environment: RoutingEnvironment, router: HttpRouter, middleware: MiddlewareRegistry) {
    this.#environment = environment
    this.#router = router
    this.#registry = registryOf(router)
    this.#registry.served = true
    this.#registry.basePathOf = (server) => basePathOf(environment.settings().server, server)
    const { container, classes, warn } = environment
    const { models } = this.#registry
    this.#planner = new RoutePlanner({ container, classes, models, warn }, middleware)
  }

  /** Loads route files and controllers, and returns every error. It builds no service. */
  check(): Promise<TenonError[]> {
    return (this.#checked ??= this.#load())
  }

  /** Builds every chain. From then on, a route is checked and built at the moment it is added. */
  build(): Promise<void> {
    return (this.#built ??= this.#build())
  }

  async dispatcher(server: string): Promise<Dispatcher> {
    await this.build()
    return this.#dispatchers.get(server)!
  }

  /** In registration order, for one server or for all. */
  list(server?: string): RoutePlan[] {
    if (server !== undefined) this.#assertServer(server, '--server')
    const plans = this.#plans.filter((plan) => !plan.fallback)
    return server === undefined ? plans : plans.filter((plan) => plan.server === server)
  }

  async #load(): Promise<TenonError[]> {
    this.#planServers()
    const loadErrors = await this.#environment.load(this.#router)
    const { plans, problems } = this.#planPending()
    for (const plan of plans) this.#plans.push(plan)
    return [...loadErrors, ...problems]
  }

  async #build(): Promise<void> {
    throwAny(await this.check())
    this.#activatePending()
    await this.#planner.prepare()

    const { appFolder } = this.#environment
    const settings = this.#environment.settings()
    const { secretParameters } = settings
    const errorOptions = { ...settings.exceptions, appFolder, secretParameters }
    const files = staticFiles(settings.server.static, appFolder)
    for (const [server, { global, handlers }] of this.#servers) {
      const exceptions = new ExceptionChain(handlers, this.#environment.logger(), errorOptions)
      const router = this.#router.server(server)
      const name = this.#servers.size > 1 ? server : undefined
      this.#dispatchers.set(
        server,
        new RouteDispatcher({ router, global, exceptions, files, name }),
      )
    }
    for (const plan of this.#plans) this.#dispatchers.get(plan.server)!.add(plan)
    this.#registry.onAdded = () => this.#activatePending()
    // A service that was just built may have added routes.
    this.#activatePending()
  }

  #planServers(): void {
    const { container } = this.#environment
    const { server, middlewares, exceptions } = this.#environment.settings()
    const { handlers = {} } = exceptions
    for (const [name, listens] of Object.entries(server.servers)) {
      if (!listens) continue
      this.#servers.set(name, {
        global: this.#planner.chain(name, [], `middlewares.global.${name}`),
        handlers: (handlers[name] ?? []).flatMap(
          (entry) =>
            this.#planner.attempt((roots) => planExceptionHandler(entry, container, roots)) ?? [],
        ),
      })
    }
    const byServer = { 'middlewares.global': middlewares.global, 'exceptions.handlers': handlers }
    for (const [key, lists] of Object.entries(byServer)) {
      for (const [name, list] of Object.entries<readonly unknown[]>(lists ?? {})) {
        if (list?.length) this.#planner.attempt(() => this.#assertServer(name, `${key}.${name}`))
      }
    }
  }

  #planPending(): { plans: RoutePlan[]; problems: TenonError[] } {
    const records = this.#registry.takePending()
    const lastOfEach = new Map(records.map(({ server, route }) => [server, route.path]))
    for (const [server, path] of lastOfEach) {
      this.#planner.attempt(() => this.#assertServer(server, `the route ${path}`))
    }
    const plans = records.map((record) => this.#planner.plan(record))
    return { plans, problems: this.#planner.takeProblems() }
  }

  #activatePending(): void {
    const { plans, problems } = this.#planPending()
    throwAny(problems)
    for (const plan of plans) {
      this.#dispatchers.get(plan.server)?.add(plan)
      this.#plans.push(plan)
    }
  }

  #assertServer(name: string, usedBy: string): void {
    if (this.#servers.has(name)) return
    const names = [...this.#servers.keys()]
    const nearest = nearestName(String(name), names)
    throw new TenonError('TENON_UNKNOWN_SERVER', `there is no server "${name}", for ${usedBy}`, {
      hint: nearest
        ? `Did you mean "${nearest}"?`
        : `Add it to server.servers, or use one of: ${names.join(', ')}.`,
    })
  }
}

function throwAny(problems: readonly TenonError[]): void {
  if (problems.length > 0) throw problems.length === 1 ? problems[0]! : new WiringError(problems)
}
