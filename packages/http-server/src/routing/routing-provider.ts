import {
  BootApplication,
  BootWarnings,
  EventDispatcher,
  Logger,
  ServiceProvider,
  type Application,
  type TenonError,
} from '@tenonjs/contracts'
import { AppRoutes, type RoutingEnvironment } from './app-routes.js'
import { loadRoutes } from './load-routes.js'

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

export function appEnvironment(app: Application): RoutingEnvironment {
  const { container, classes, config, paths } = app
  return {
    container,
    classes,
    appFolder: paths.base,
    settings: () => ({
      server: config.get('server'),
      middlewares: config.get('middlewares', {}),
      secretParameters: config.get('accessLog.secretParameters', []),
      exceptions: config.get('exceptions', {}),
    }),
    logger: () => container.get(Logger),
    warn: (message) => container.get(BootWarnings).add(message),
    load: (router) => loadRoutes(app, router),
  }
}
