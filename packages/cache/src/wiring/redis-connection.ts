import { TenonError, type ServiceContainer } from '@tenonjs/contracts'
import type { RedisCacheClient } from '../redis/redis-client.js'

export function needsRedis(driver: unknown): boolean {
  return driver === 'redis' || driver === 'tiered'
}

export function redisMissing(store: string, cause?: unknown): TenonError {
  return new TenonError(
    'TENON_CACHE_DRIVER_MISSING',
    `cache store "${store}" needs the @tenonjs/redis component, which is not loaded`,
    { hint: 'Run `npm install @tenonjs/redis`, and set REDIS_URL.', cause },
  )
}

export async function redisConnection(
  store: string,
  connection: string | undefined,
  container: ServiceContainer | undefined,
): Promise<RedisCacheClient> {
  const { RedisManager } = await import('@tenonjs/redis').catch((cause: unknown) => {
    throw redisMissing(store, cause)
  })
  if (!container?.has(RedisManager)) throw redisMissing(store)
  return (await container.getAsync(RedisManager)).connection(connection)
}
