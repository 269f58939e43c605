import {
  BootWarnings,
  Config,
  Logger,
  ServiceProvider,
  type ComponentConfig,
} from '@tenonjs/contracts'
import { Frequency } from '@tenonjs/pool'
import { env } from '@tenonjs/support'
import { configShape } from './config/config-shape.js'
import type { RedisConfig } from './config/redis-config.js'
import { tlsWarnings } from './config/settings.js'
import { RedisHealthCheck, RedisManager } from './redis-manager.js'
import { Redis } from './redis.js'

class RedisServiceProvider extends ServiceProvider {
  check(): [] {
    const { connections = {} } = this.config.get<RedisConfig>('redis')
    for (const [name, config] of Object.entries(connections)) {
      if (typeof config !== 'object') continue
      for (const warning of tlsWarnings(config, name)) this.container.get(BootWarnings).add(warning)
    }
    return []
  }
}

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
    providers: [RedisServiceProvider],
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
