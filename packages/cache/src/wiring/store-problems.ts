import { TenonError, type Config } from '@tenonjs/contracts'
import { suggestion } from '../suggestion.js'
import { classCodecs } from '../values/class-codec.js'
import type { CacheConfig } from './cache-config.js'
import { needsRedis, redisMissing } from './redis-connection.js'
import { resolveStore } from './resolve-store.js'

/** What would keep a store from working, found without opening it. */
export function storeProblems(
  config: Pick<Config, 'get'>,
  name: string,
  user: string,
): TenonError[] {
  try {
    const { driver, settings, own } = resolveStore(config.get<CacheConfig>('cache'), name, user)
    classCodecs(settings.classes ?? [])
    if (!needsRedis(driver)) return []
    if (config.get('configSchemas.redis') === undefined) return [redisMissing(name)]
    const known = Object.keys(config.get<object | undefined>('redis.connections') ?? {})
    if (own.connection === undefined || known.includes(own.connection)) return []
    throw new TenonError(
      'TENON_INVALID_CONFIG',
      `cache.stores.${name}.connection names the unknown Redis connection "${own.connection}"`,
      { hint: suggestion(own.connection, known) },
    )
  } catch (error) {
    if (error instanceof TenonError) return [error]
    throw error
  }
}
