import {
  Application,
  Config,
  EventDispatcher,
  Logger,
  type ComponentConfig,
  type ServiceContainer,
} from '@tenonjs/contracts'
import { env } from '@tenonjs/support'
import { clearCommand } from './cache-clear-command.js'
import { cacheConfigShape, type CacheConfig } from './cache-config.js'
import { CacheManager } from './cache-manager.js'
import { CacheServiceProvider, CacheWorkersWarning } from './cache-service-provider.js'
import { Cache } from './cache.js'
import { CacheReadAspect, CacheWriteAspect } from './decorators/aspects.js'
import { CacheDeleteListener, CachedMethods } from './decorators/cached-methods.js'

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
    commands: [clearCommand],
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
