import { Config, Logger, type ComponentConfig } from '@tenonjs/contracts'
import { Frequency } from '@tenonjs/pool'
import { env } from '@tenonjs/support'
import { configShape } from './config/config-shape.js'
import type { RedisConfig } from './config/redis-config.js'
import { RedisHealthCheck, RedisManager } from './redis-manager.js'
import { Redis } from './redis.js'

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      {
        provide: RedisManager,
        inject: [Config, Logger, Frequency],
        useFactory: (container) =>
          new RedisManager(container.get(Config).get<RedisConfig>('redis'), {
            logger: container.get(Logger),
            frequency: container.get(Frequency),
          }),
      },
      {
        provide: Redis,
        inject: [RedisManager],
        useFactory: (container) => container.get(RedisManager).connection(),
      },
    ],
    publish: [
      {
        id: 'config',
        description: 'Redis connections',
        source: new URL('../publish/redis.ts', import.meta.url),
        destination: 'config/autoload/redis.ts',
      },
    ],
    configSchemas: { redis: configShape },
    health: { checks: { redis: RedisHealthCheck } },
    redis: {
      default: 'default',
      connections: { default: { url: env('REDIS_URL') || undefined } },
    } satisfies RedisConfig,
  }
}
