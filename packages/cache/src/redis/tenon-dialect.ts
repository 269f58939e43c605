import type { Redis } from '@tenonjs/redis'
import { globFor, type Dialect, type RedisClient } from './redis-client.js'

export function tenonDialect(client: RedisClient): Dialect {
  const redis = client as Redis
  return {
    isCluster: redis.isCluster,
    // It fails commands at once by itself, and limits each step of a scan.
    isOffline: () => false,
    scan: (prefix) => redis.scanKeys(globFor(prefix)),
    async subscribe(channel, listener) {
      const subscription = await redis.subscribe(channel, (text) => listener.onMessage(text), {
        onLost: () => listener.onLost(),
      })
      return () => void subscription.unsubscribe()
    },
  }
}
