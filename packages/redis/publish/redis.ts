import { env } from '@tenonjs/core'
import type { RedisConfig } from '@tenonjs/redis'

export default {
  // The connection that `Redis` injects. Reach the others with `RedisManager.connection(name)`.
  default: 'default',
  connections: {
    default: {
      // redis://user:password@host:6379/0, or rediss:// for TLS. Unset, it is 127.0.0.1:6379.
      url: env('REDIS_URL') || undefined,

      // Goes before every key, so that applications can share a database.
      // keyPrefix: '',

      // A command fails after this long, the wait for a connection included.
      // timeout: '2s',

      // Only transactions and blocking commands take a connection from the pool.
      // pool: { minConnections: 1, maxConnections: 10, maxIdleTime: '60s' },
    },
    // queue: { sentinel: { name: 'primary', nodes: ['10.0.0.1:26379', '10.0.0.2:26379'] } },
    // cache: { cluster: { nodes: ['10.0.1.1:6379', '10.0.1.2:6379'] } },
  },
} satisfies RedisConfig
