import { availableParallelism } from 'node:os'
import { BeforeServerStart, Config, Logger, ServiceContainer } from '@tenonjs/contracts'
import { ThrottleMiddleware } from './throttle-middleware.js'

/** Warns if an app's throttled routes would count apart in each worker. */
export class ThrottleWorkersWarning {
  static readonly listen = [BeforeServerStart]
  static readonly inject = [ServiceContainer]

  readonly #container: ServiceContainer

  constructor(container: ServiceContainer) {
    this.#container = container
  }

  handle(): void {
    // It is built at boot only if some chain holds it.
    if (!this.#container.isResolved(ThrottleMiddleware)) return
    const config = this.#container.get(Config)
    if (config.get('throttle.driver') !== 'memory') return
    const wanted = config.get<number | 'auto'>('server.workers', 1)
    const workers = wanted === 'auto' ? availableParallelism() : wanted
    if (workers < 2) return
    const message =
      `Each of the ${workers} workers keeps its own throttle counts, so a client can get ` +
      `${workers} times its limit. Set THROTTLE_DRIVER to redis.`
    this.#container.get(Logger).warn(message, { workers })
  }
}
