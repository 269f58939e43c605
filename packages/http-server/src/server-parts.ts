import { sanitizeError, TenonError, type ServiceContainer } from '@tenonjs/contracts'
import { MiddlewareRegistry, type MiddlewaresConfig } from '@tenonjs/middleware'
import { assertShape, isPlainObject, shape } from '@tenonjs/support'
import type { RouteServices } from './actions/action.js'
import { exceptionsShape, type ExceptionsConfig } from './exceptions/exception-chain.js'
import { AppRoutes, type RoutingEnvironment } from './routing/app-routes.js'
import { HttpRouter, registryOf } from './routing/http-router.js'
import {
  defaultServerSettings,
  serverSettingShapes,
  type ServerConfig,
  type ServerLogger,
  type ServerSettings,
} from './transport/settings.js'

/** For a server with no application. The first three are the config sections of those names. */
export interface HttpServerOptions {
  readonly server?: Omit<ServerConfig, 'workers'> | undefined
  readonly middlewares?: MiddlewaresConfig | undefined
  readonly exceptions?: ExceptionsConfig | undefined
  /** Builds controllers, services and exception handlers that are classes. */
  readonly container?: ServiceContainer | undefined
  /** By default, errors go to the console. */
  readonly logger?: ServerLogger | undefined
}

/** What a server needs. An application builds these itself, and passes them in place of options. */
export interface ServerParts {
  readonly settings: ServerSettings
  readonly routes: AppRoutes
  readonly logger: ServerLogger
  readonly container: ServiceContainer | undefined
}

const optionsShape = shape.object({
  server: shape.object({ ...serverSettingShapes, workers: shape.oneOf(1) }),
  middlewares: shape.anything(),
  exceptions: exceptionsShape,
  container: shape.anything(),
  logger: shape.anything(),
})

const CONSOLE: ServerLogger = {
  debug() {},
  error(message, fields) {
    const failure = fields && 'error' in fields && { error: sanitizeError(fields.error) }
    console.error(message, { ...fields, ...failure })
  },
}

const NO_SERVICES: RouteServices = {
  bindings: needsContainer,
  get: needsContainer,
  has: needsContainer,
  parameters: needsContainer,
  resolver: needsContainer,
  problems: () => [],
  prepare: async () => {},
}

export function serverParts(router: HttpRouter, options: HttpServerOptions): ServerParts {
  if ('routes' in options && options.routes instanceof AppRoutes) return options as ServerParts
  if (!(router instanceof HttpRouter) || registryOf(router).served) {
    throw new TenonError('TENON_INVALID_SERVER_ROUTER', 'a server needs a router of its own', {
      hint: 'Give it a new HttpRouter() as its first argument. In an app, inject HttpServer.',
    })
  }
  const settings = withDefaults(defaultServerSettings(), options.server)
  assertShape(optionsShape, { ...options, server: settings }, 'HTTP server options')
  const { container, middlewares = {}, exceptions = {}, logger = CONSOLE } = options
  const environment: RoutingEnvironment = {
    container: container ?? NO_SERVICES,
    classes: [],
    appFolder: process.cwd(),
    settings: () => ({ server: settings, middlewares, exceptions }),
    logger: () => logger,
    warn: (message) => process.emitWarning(message, 'TenonWarning'),
    load: async () => [],
  }
  const routes = new AppRoutes(environment, router, new MiddlewareRegistry(middlewares, container))
  return { settings, routes, logger, container }
}

function withDefaults<T>(defaults: T, given: unknown): T {
  if (!isPlainObject(defaults) || !isPlainObject(given)) return (given ?? defaults) as T
  const entries = Object.entries(given).map(([key, value]) => [
    key,
    withDefaults(defaults[key], value),
  ])
  return { ...defaults, ...Object.fromEntries(entries) } as T
}

function needsContainer(): never {
  const summary = 'a route or an exception handler needs a service, but the server has no container'
  throw new TenonError('TENON_SERVER_NEEDS_CONTAINER', summary, {
    hint: 'Give HttpServer a "container" from @tenonjs/container, or use only functions.',
  })
}
