import { Config, Logger, TenonError, type ServiceContainer } from '@tenonjs/contracts'
import { RateLimiter } from './rate-limiter.js'
import type { ThrottleConfig } from './throttle-config.js'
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
