export type { MiddlewareChain } from './chain/middleware-chain.js'
export type { MiddlewareEntry, MiddlewareUse } from './chain/middleware-entry.js'
export { MiddlewareRegistry } from './chain/middleware-registry.js'
export type { MiddlewaresConfig } from './chain/middlewares-config.js'
export { ConfigProvider } from './config-provider.js'
export type { Pipe } from './pipeline/pipe.js'
export type { PipelineRun } from './pipeline/pipeline-run.js'
export { Pipeline } from './pipeline/pipeline.js'
export { AccessLogMiddleware, type AccessLogConfig } from './stock/access-log.js'
export type { CorsConfig } from './stock/cors-config.js'
export { CorsMiddleware } from './stock/cors.js'
export { RequestIdMiddleware, type RequestIdConfig } from './stock/request-id.js'
export { SecurityHeadersMiddleware, type SecurityHeadersConfig } from './stock/security-headers.js'
export type { RateLimit, RateLimitStatus } from './throttle/rate-limit.js'
export { RateLimiter, type RateLimiterOptions } from './throttle/rate-limiter.js'
export type { ThrottleConfig } from './throttle/throttle-config.js'
export {
  throttle,
  ThrottleMiddleware,
  type ThrottleOptions,
} from './throttle/throttle-middleware.js'
export type { ThrottleCount, ThrottleStore } from './throttle/throttle-store.js'
