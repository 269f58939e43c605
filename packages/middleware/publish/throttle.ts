import { env } from '@tenonjs/core'
import type { ThrottleConfig } from '@tenonjs/middleware'

export default {
  // 'memory' counts in each process. 'redis' shares the counts, after `tenon add redis`.
  driver: env('THROTTLE_DRIVER', 'memory'),
  // For a plain 'throttle', with no parameters.
  limit: 60,
  window: '1m',
  // The most keys that one process keeps in memory.
  maxKeys: 100_000,
  // Goes before each Redis key. Add `connection` to use another than the default one.
  prefix: 'throttle:',
  // While Redis fails: count in each process's 'memory', or 'refuse' with 503.
  onStoreError: 'memory',
} satisfies ThrottleConfig
