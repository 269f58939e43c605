import {
  Application,
  Config,
  EventDispatcher,
  Logger,
  type ComponentConfig,
  type ServiceContainer,
} from '@tenonjs/contracts'
import { env } from '@tenonjs/support'
import { CacheManager } from './cache-manager.js'
import { Cache } from './cache.js'
import { CacheReadAspect } from './decorators/cache-read-aspect.js'
import { CacheWriteAspect } from './decorators/cache-write-aspect.js'
import { CachedMethods } from './decorators/cached-methods.js'
import { CacheDeleteListener } from './decorators/delete-listener.js'
import { CacheClearCommand } from './wiring/cache-clear-command.js'
import { cacheConfigShape, type CacheConfig } from './wiring/cache-config.js'
import { CacheServiceProvider } from './wiring/cache-service-provider.js'
import { CacheWorkersWarning } from './wiring/workers-warning.js'

function createManager(container: ServiceContainer): CacheManager {
  return new CacheManager(container.get(Config).get('cache'), {
    container,
    basePath: container.get(Application).paths.base,
    logger: container.get(Logger),
    events: container.get(EventDispatcher),
  })
}

/** Binds `Cache` and `CacheManager`, and switches on the cache decorators. */
export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      {
        provide: CacheManager,
        useFactory: createManager,
        inject: [Config, Application, Logger, EventDispatcher],
      },
      {
        provide: Cache,
        useFactory: (container) => container.get(CacheManager).store(),
        inject: [CacheManager],
      },
      {
        provide: CachedMethods,
        useFactory: (container) => CachedMethods.of(container.get(Config)),
        inject: [Config],
      },
    ],
    aspects: [CacheReadAspect, CacheWriteAspect],
    listeners: [CacheDeleteListener, CacheWorkersWarning],
    commands: [CacheClearCommand],
    providers: [CacheServiceProvider],
    publish: [
      {
        id: 'config',
        description: 'Cache stores',
        source: new URL('../publish/cache.ts', import.meta.url),
        destination: 'config/autoload/cache.ts',
      },
    ],
    configSchemas: { cache: cacheConfigShape },
    cache: { default: env('CACHE_DRIVER', 'memory'), stores: {} } satisfies CacheConfig,
  }
}
