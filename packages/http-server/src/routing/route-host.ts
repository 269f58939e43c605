import {
  Logger,
  type Application,
  type ScannedClass,
  type ServiceContainer,
  type TenonError,
} from '@tenonjs/contracts'
import type { MiddlewaresConfig } from '@tenonjs/middleware'
import type { ExceptionsConfig } from '../exceptions/exceptions-config.js'
import type { ServerLogger, ServerSettings } from '../transport/settings.js'
import type { HttpRouter } from './http-router.js'
import { loadRoutes } from './load-routes.js'

/** What routes use of a container. */
export type RouteServices = Pick<
  ServiceContainer,
  'get' | 'has' | 'parameters' | 'prepare' | 'problems' | 'resolver'
>

export interface RouteSettings {
  readonly server: ServerSettings
  readonly middlewares: MiddlewaresConfig
  readonly exceptions: ExceptionsConfig
}

/** What routes are built in: an application, or a server that runs alone. */
export interface RouteHost {
  readonly container: RouteServices
  readonly classes: readonly ScannedClass[]
  readonly basePath: string
  /** Read when needed, since providers can change both until they have booted. */
  settings(): RouteSettings
  logger(): ServerLogger
  /** Adds the host's own routes, and gives every mistake in them. */
  load(router: HttpRouter): Promise<TenonError[]>
}

export function appHost(app: Application): RouteHost {
  const { container, config, paths } = app
  return {
    container,
    get classes() {
      return app.classes
    },
    basePath: paths.base,
    settings: () => ({
      server: config.get('server'),
      middlewares: config.get('middlewares', {}),
      exceptions: config.get('exceptions', {}),
    }),
    logger: () => container.get(Logger),
    load: (router) => loadRoutes(app, router),
  }
}
