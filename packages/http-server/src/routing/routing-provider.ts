import {
  BootApplication,
  BootWarnings,
  EventDispatcher,
  Logger,
  ServiceProvider,
  type Application,
  type TenonError,
} from '@tenonjs/contracts'
import { AppRoutes } from './app-routes.js'
import { loadRoutes } from './load-routes.js'
import type { RouteHost } from './route-host.js'

/** Checks the app's routes with the rest of its wiring, and builds them once all have booted. */
export class RoutingProvider extends ServiceProvider {
  check(): Promise<TenonError[]> {
    return this.container.get(AppRoutes).check()
  }

  boot(): void {
    const routes = this.container.get(AppRoutes)
    this.container.get(EventDispatcher).listen(BootApplication, () => routes.build(), {
      name: 'RoutingProvider',
      priority: Number.MAX_SAFE_INTEGER,
    })
  }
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
    warn: (message) => container.get(BootWarnings).add(message),
    load: (router) => loadRoutes(app, router),
  }
}
