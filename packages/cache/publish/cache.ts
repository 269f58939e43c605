import type { CacheConfig } from '@tenonjs/cache'
import { env } from '@tenonjs/core'

export default {
  // A store listed below, or a driver's name: memory, file, context, redis or tiered.
  default: env('CACHE_DRIVER', 'memory'),

  // List a store to change its settings, or to have several of one driver.
  stores: {
    // memory: { maxEntries: 10_000, maxSize: '64mb' },
    // redis: { prefix: 'c:', connection: 'default', timeout: '1s' },
    // reports: { driver: 'file', path: 'storage/cache/reports', skipResults: [null] },
  },
} satisfies CacheConfig
