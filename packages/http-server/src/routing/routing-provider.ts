import {
  BootApplication,
  EventDispatcher,
  ServiceProvider,
  type TenonError,
} from '@tenonjs/contracts'
import { AppRoutes } from './app-routes.js'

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
