import {
  BeforeServerStart,
  BootWarnings,
  memberAnnotations,
  ServiceProvider,
  sourceFacts,
  type Class,
  type Config,
  type ServiceProviderHooks,
  type TenonError,
} from '@tenonjs/contracts'
import { warnIfPerWorker, workerCount } from '@tenonjs/support/component'
import { needsRedis, resolveStore, storeProblems, type CacheConfig } from './cache-config.js'
import { CacheManager, redisConnection } from './cache-manager.js'
import { CachedMethods, READING, WRITING } from './decorators/cached-methods.js'
import { unmatchedEvictions } from './decorators/unmatched-evictions.js'

export class CacheServiceProvider extends ServiceProvider implements ServiceProviderHooks {
  check(): TenonError[] {
    const user = 'cache.default (CACHE_DRIVER)'
    const stores = configuredStores(this.config)
    // Even a class that nothing injects yet: its entries may be deleted by a listener's name.
    const decorated = this.app.classes.map(({ target }) => target).filter(usesCache)
    const problems = [
      ...stores.flatMap((name) => storeProblems(this.config, name, user)),
      ...this.container.problems(decorated).filter(({ code }) => code.startsWith('TENON_CACHE_')),
    ]
    // Checking the bound services makes their decorators known too. The app reports their problems.
    this.container.problems()
    const defaultStore = this.config.get<string>('cache.default', 'memory')
    for (const warning of unmatchedEvictions(CachedMethods.of(this.config).all(), defaultStore)) {
      this.container.get(BootWarnings).add(warning)
    }
    return problems
  }

  /** Builds the Redis connections before any service that uses the cache, so that they close after. */
  async boot(): Promise<void> {
    for (const name of storesInUse(this.config)) {
      const { driver, own } = resolveStore(this.config.get('cache'), name, 'the config')
      if (needsRedis(driver)) await redisConnection(name, own.connection, this.container)
    }
  }
}

/** Warns about each store that the workers of a server would not share. */
export class CacheWorkersWarning {
  static readonly listen = [BeforeServerStart]

  handle({ app: { config, container } }: BeforeServerStart): void {
    if (workerCount(config) < 2) return
    for (const store of storesInUse(config)) {
      if (container.get(CacheManager).store(store).scope !== 'process') continue
      warnIfPerWorker(container, {
        name: `copy of the memory cache store "${store}"`,
        effect: 'deletes, counters and locks in one miss the others',
        hint: 'Use redis, tiered or file.',
      })
    }
  }
}

function usesCache(target: Class): boolean {
  if (sourceFacts(target)?.abstract) return false
  return [...READING, ...WRITING].some(
    (annotation) => memberAnnotations(target, annotation).size > 0,
  )
}

/** The default store, and every one with settings. */
function configuredStores(config: Config): string[] {
  const { default: first = 'memory', stores = {} } = config.get<CacheConfig>('cache')
  return [...new Set([first, ...Object.keys(stores).filter((name) => stores[name])])]
}

/** The configured stores, and those that decorators name. */
function storesInUse(config: Config): string[] {
  const operations = CachedMethods.of(config).all()
  return [
    ...new Set([
      ...configuredStores(config),
      ...operations.flatMap(({ options }) => options.store ?? []),
    ]),
  ]
}
