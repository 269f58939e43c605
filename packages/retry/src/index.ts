export {
  Bulkhead,
  CircuitBreaker,
  Fallback,
  Retry,
  RetryFalsy,
  retryPreset,
  Timeout,
  type BulkheadMethodOptions,
  type CircuitBreakerMethodOptions,
  type FallbackHandler,
  type RetryMethodOptions,
  type RetryPreset,
} from './annotations.js'
export type { BackoffOptions } from '@tenonjs/support/component'
export type { BudgetOptions } from './budget.js'
export { bulkhead, type BulkheadOptions } from './bulkhead.js'
export { currentSignal, type CallOptions } from './call.js'
export {
  circuitBreaker,
  circuitState,
  resetCircuit,
  type CircuitBreakerOptions,
  type CircuitOptions,
  type CircuitState,
} from './circuit-breaker.js'
export { ConfigProvider } from './config-provider.js'
export {
  BulkheadFullError,
  CircuitOpenError,
  TimeoutError,
  type ErrorFilter,
  type ErrorMatcher,
} from './failures.js'
export { fallback, type FallbackOptions } from './fallback.js'
export { retry, type FailedAttempt, type RetryOptions, type RetryPolicy } from './retry.js'
export { timeout } from './timeout.js'
