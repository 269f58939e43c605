export type { MiddlewareChain } from './chain/middleware-chain.js'
export type { MiddlewareEntry, MiddlewaresConfig, MiddlewareUse } from './chain/middleware-entry.js'
export { MiddlewareRegistry } from './chain/middleware-registry.js'
export { ConfigProvider } from './config-provider.js'
export { Pipeline, type Pipe, type PipelineRun } from './pipeline.js'
export { AccessLogMiddleware, loggablePath, type AccessLogConfig } from './stock/access-log.js'
export { CorsMiddleware, type CorsConfig } from './stock/cors.js'
export { RequestIdMiddleware, type RequestIdConfig } from './stock/request-id.js'
export { SecurityHeadersMiddleware, type SecurityHeadersConfig } from './stock/security-headers.js'
export {
  RateLimiter,
  type RateLimiterOptions,
  type RateLimitStatus,
} from './throttle/rate-limiter.js'
export type { RateLimit, ThrottleConfig } from './throttle/throttle-config.js'
export {
  clientNetwork,
  throttle,
  ThrottleMiddleware,
  type ThrottleOptions,
} from './throttle/throttle-middleware.js'
export type { ThrottleCount, ThrottleStore } from './throttle/throttle-store.js'
