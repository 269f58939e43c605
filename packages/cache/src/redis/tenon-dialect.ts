import type { TenonError } from '@tenonjs/contracts'
import type { Redis } from '@tenonjs/redis'
import { globFor, type Dialect, type RedisCacheClient } from './redis-client.js'

const OUTAGES = new Set(['TENON_REDIS_UNAVAILABLE', 'TENON_REDIS_TIMEOUT'])

export function tenonDialect(client: RedisCacheClient): Dialect {
  const redis = client as Redis
  return {
    isCluster: redis.isCluster,
    isOutage: (error) => OUTAGES.has((error as TenonError).code),
    // It never queues for long, and it gathers writes and limits each step of a scan by itself.
    isOffline: () => false,
    gather() {},
    scan: (prefix) => redis.scanKeys(globFor(prefix)),
    async subscribe(channel, listener) {
      const subscription = await redis.subscribe(channel, (text) => listener.onMessage(text), {
        onLost: () => listener.onLost(),
      })
      return () => void subscription.unsubscribe()
    },
  }
}
