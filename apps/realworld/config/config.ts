import { env, type ComponentConfig } from '@tenonjs/core'
import { firstHashFormat } from '../app/auth/first-hash-format.js'
import { ErrorHandler } from '../app/errors/error-handler.js'

const sharedStore = env('REDIS_URL') ? 'redis' : 'memory'

export default {
  cache: { default: env('CACHE_DRIVER', sharedStore) },
  crypto: { hash: { legacy: [firstHashFormat] } },
  throttle: { driver: env('THROTTLE_DRIVER', sharedStore) },
  exceptions: { handlers: { http: [ErrorHandler] } },
  // Some clients ask for /api/tags/.
  router: { ignoreTrailingSlash: true },
} satisfies ComponentConfig
