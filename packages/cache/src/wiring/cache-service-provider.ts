import {
  memberAnnotations,
  ServiceProvider,
  sourceFacts,
  type Class,
  type ServiceProviderHooks,
  type TenonError,
} from '@tenonjs/contracts'
import { READING, WRITING } from '../decorators/cached-methods.js'
import { needsRedis, redisConnection } from './redis-connection.js'
import { resolveStore } from './resolve-store.js'
import { storeProblems } from './store-problems.js'
import { configuredStores, storesInUse } from './stores-in-use.js'

export class CacheServiceProvider extends ServiceProvider implements ServiceProviderHooks {
  check(): TenonError[] {
    const user = 'cache.default (CACHE_DRIVER)'
    const stores = configuredStores(this.config)
    // Even a class that nothing injects yet: its entries may be deleted by a listener's name.
    const decorated = this.app.classes.map(({ target }) => target).filter(usesCache)
    return [
      ...stores.flatMap((name) => storeProblems(this.config, name, user)),
      ...this.container.problems(decorated).filter(({ code }) => code.startsWith('TENON_CACHE_')),
    ]
  }

  /** Builds the Redis connections before any service that uses the cache, so that they close after. */
  async boot(): Promise<void> {
    for (const name of storesInUse(this.config)) {
      const { driver, own } = resolveStore(this.config.get('cache'), name, 'the config')
      if (needsRedis(driver)) await redisConnection(name, own.connection, this.container)
    }
  }
}

function usesCache(target: Class): boolean {
  if (sourceFacts(target)?.abstract) return false
  return [...READING, ...WRITING].some(
    (annotation) => memberAnnotations(target, annotation).size > 0,
  )
}
