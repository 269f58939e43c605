import type { Config } from '@tenonjs/contracts'
import { CachedMethods } from '../decorators/cached-methods.js'
import type { CacheConfig } from './cache-config.js'

/** The default store, and every one with settings. */
export function configuredStores(config: Config): string[] {
  const { default: first = 'memory', stores = {} } = config.get<CacheConfig>('cache')
  return [...new Set([first, ...Object.keys(stores).filter((name) => stores[name])])]
}

/** The configured stores, and those that decorators name. */
export function storesInUse(config: Config): string[] {
  const rules = CachedMethods.of(config).all()
  return [
    ...new Set([
      ...configuredStores(config),
      ...rules.flatMap(({ options }) => options.store ?? []),
    ]),
  ]
}
