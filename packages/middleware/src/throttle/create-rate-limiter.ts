import { Config, Logger, type ServiceContainer } from '@tenonjs/contracts'
import { RateLimiter } from './rate-limiter.js'
import type { ThrottleConfig } from './throttle-config.js'

export async function createRateLimiter(container: ServiceContainer): Promise<RateLimiter> {
  const config = container.get(Config).get<Required<ThrottleConfig>>('throttle')
  const { maxKeys, onStoreError } = config
  return new RateLimiter({ maxKeys, onStoreError, logger: container.get(Logger) })
}
