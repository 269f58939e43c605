import { TenonError } from '@tenonjs/contracts'
import { settingShapes, type CacheSettings } from '../cache-options.js'
import { suggestion } from '../suggestion.js'
import {
  DRIVER_SHAPES,
  type CacheConfig,
  type CacheDriver,
  type StoreConfig,
} from './cache-config.js'

export interface ResolvedStore {
  readonly driver: string | CacheDriver
  readonly settings: CacheSettings
  /** What is left for the driver. */
  readonly own: Omit<StoreConfig, 'driver' | keyof CacheSettings>
}

/**
 * Finds a store's driver and sorts its settings.
 * @param user Who asked for the store, to name in the error.
 */
export function resolveStore(config: CacheConfig, name: string, user: string): ResolvedStore {
  const stores = new Map(Object.entries(config.stores ?? {}))
  const custom = new Map(Object.entries(config.drivers ?? {}))
  const drivers = [...Object.keys(DRIVER_SHAPES), ...custom.keys()]
  if (!stores.has(name) && !drivers.includes(name)) {
    throw new TenonError('TENON_CACHE_UNKNOWN_STORE', `${user} names the unknown store "${name}"`, {
      hint: `${suggestion(name, [...stores.keys(), ...drivers])} Stores are set under cache.stores.`,
    })
  }
  const { driver: stated = name, ...rest } = stores.get(name) ?? {}
  if (typeof stated === 'string' && !drivers.includes(stated)) {
    throw new TenonError('TENON_CACHE_UNKNOWN_DRIVER', `there is no cache driver "${stated}"`, {
      hint: `Set cache.stores.${name}.driver. ${suggestion(stated, drivers)}`,
    })
  }
  const driver = (typeof stated === 'string' && custom.get(stated)) || stated
  const given = Object.entries(rest).filter(([, value]) => value !== undefined)
  const own = given.filter(([key]) => !(key in settingShapes))
  const allowed = typeof driver === 'string' ? Object.keys(DRIVER_SHAPES[driver]!) : ['options']
  const [stray] = own.find(([key]) => !allowed.includes(key)) ?? []
  if (stray) {
    throw new TenonError(
      'TENON_INVALID_CONFIG',
      `cache.stores.${name}.${stray} means nothing to this store's driver`,
      { hint: `Remove it. The driver's own settings are: ${allowed.join(', ')}.` },
    )
  }
  const settings = Object.fromEntries(given.filter(([key]) => key in settingShapes))
  return { driver, settings, own: Object.fromEntries(own) }
}
