import { availableParallelism } from 'node:os'
import { BeforeServerStart, Config, Logger, ServiceContainer, TenonError } from '@tenonjs/contracts'
import { RateLimiter } from './rate-limiter.js'
import type { ThrottleConfig } from './throttle-config.js'
import { ThrottleMiddleware } from './throttle-middleware.js'
import type { ThrottleStore } from './throttle-store.js'

export async function createRateLimiter(container: ServiceContainer): Promise<RateLimiter> {
  const config = container.get(Config).get<ThrottleConfig>('throttle')
  return new RateLimiter({
    store: config.driver === 'redis' ? await openRedisStore(container, config) : undefined,
    maxKeys: config.maxKeys,
    onStoreError: config.onStoreError,
    logger: container.get(Logger),
  })
}

async function openRedisStore(
  container: ServiceContainer,
  { connection, prefix }: ThrottleConfig,
): Promise<ThrottleStore> {
  const { RedisManager } = await import('@tenonjs/redis').catch(needsRedis)
  if (!container.has(RedisManager)) needsRedis()
  const { RedisThrottleStore } = await import('./redis-throttle-store.js')
  const manager = await container.getAsync(RedisManager)
  return new RedisThrottleStore(manager.connection(connection), { prefix })
}

function needsRedis(cause?: unknown): never {
  throw new TenonError('TENON_THROTTLE_DRIVER_MISSING', 'the throttle driver is "redis"', {
    hint: "Add @tenonjs/redis to the app's dependencies, or set THROTTLE_DRIVER to memory.",
    cause,
  })
}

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
