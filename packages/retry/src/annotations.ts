import {
  createAnnotation,
  type AbstractClass,
  type Annotation,
  type AsyncMethodDecorator,
} from '@tenonjs/contracts'
import { assertShape, shape, type Duration } from '@tenonjs/support'
import { BULKHEAD_KEYS, type BulkheadLimits } from './bulkhead.js'
import { nameShape } from './call.js'
import { CIRCUIT_KEYS, type CircuitOptions } from './circuit-breaker.js'
import { FILTER_KEYS, type ErrorFilter } from './failures.js'
import { retry, RETRY_KEYS, type RetryOptions } from './retry.js'

/**
 * A function, the name of a method of the same class, or a service and its method.
 * It is given the error, and then the call's arguments.
 */
export type FallbackHandler =
  | ((error: Error, ...args: never[]) => unknown)
  | string
  | readonly [service: AbstractClass, method: string]

interface Named {
  /** Methods and function calls of one name share their state. Default: this method's own. */
  readonly name?: string | undefined
}

export interface RetryMethodOptions extends Omit<RetryOptions, 'fallback' | 'signal'> {
  readonly fallback?: FallbackHandler | undefined
}

export interface CircuitBreakerMethodOptions extends CircuitOptions, ErrorFilter, Named {
  readonly fallback?: FallbackHandler | undefined
}

export interface BulkheadMethodOptions extends BulkheadLimits, Named {}

const handlerShape = shape.union(
  shape.function(),
  shape.string(),
  shape.custom(
    "[Service, 'method']",
    (value) =>
      Array.isArray(value) && typeof value[0] === 'function' && typeof value[1] === 'string',
  ),
)
const SHARED_KEYS = { name: nameShape, fallback: handlerShape }
const RETRY_OPTIONS = shape.object({ ...RETRY_KEYS, ...SHARED_KEYS })

type PolicyDecorator<Options> = Annotation<Options, [options?: Options], AsyncMethodDecorator>

/** Calls an async method again when it fails. */
export const Retry: PolicyDecorator<RetryMethodOptions> = createAnnotation(
  'Retry',
  (options: RetryMethodOptions = {}) => {
    assertShape(RETRY_OPTIONS, options, '@Retry options')
    return options
  },
)

/** Stops calling an async method for a while when it keeps failing. */
export const CircuitBreaker: PolicyDecorator<CircuitBreakerMethodOptions> = createAnnotation(
  'CircuitBreaker',
  (options: CircuitBreakerMethodOptions = {}) => {
    const keys = { ...CIRCUIT_KEYS, ...FILTER_KEYS, ...SHARED_KEYS }
    assertShape(shape.object(keys), options, '@CircuitBreaker options')
    return options
  },
)

/** Limits how many calls of an async method run at once. */
export const Bulkhead: PolicyDecorator<BulkheadMethodOptions> = createAnnotation(
  'Bulkhead',
  (options: BulkheadMethodOptions = {}) => {
    assertShape(shape.object({ ...BULKHEAD_KEYS, name: nameShape }), options, '@Bulkhead options')
    return options
  },
)

/** Limits the time of each attempt of an async method. The method reads `currentSignal()`. */
export const Timeout: Annotation<Duration, [limit: Duration], AsyncMethodDecorator> =
  createAnnotation('Timeout', (limit: Duration) => {
    assertShape(shape.positiveDuration(), limit, '@Timeout limit')
    return limit
  })

/** Answers for an async method that has failed, after every other policy. */
export const Fallback: Annotation<
  ErrorFilter & { readonly fallback: FallbackHandler },
  [handler: FallbackHandler, options?: ErrorFilter],
  AsyncMethodDecorator
> = createAnnotation('Fallback', (handler: FallbackHandler, options: ErrorFilter = {}) => {
  assertShape(handlerShape, handler, '@Fallback handler')
  assertShape(shape.object(FILTER_KEYS), options, '@Fallback options')
  return { ...options, fallback: handler }
})

/** `@Retry` with other defaults, and its function twin. */
export interface RetryPreset {
  (options?: RetryMethodOptions): AsyncMethodDecorator
  readonly run: typeof retry
}

/** Makes a decorator of your own. Options given where it is used replace these, key by key. */
export function retryPreset(defaults: Omit<RetryOptions, 'signal'>): RetryPreset {
  assertShape(shape.object({ ...RETRY_KEYS, name: nameShape }), defaults, 'retryPreset() options')
  const run: typeof retry = (work, options) =>
    retry(work, { ...(defaults as typeof options), ...options })
  return Object.assign((options?: RetryMethodOptions) => Retry({ ...defaults, ...options }), {
    run,
  })
}

/** Retries while the result is falsy, and lets every error through. */
export const RetryFalsy: RetryPreset = retryPreset({ on: [], onResult: (result) => !result })
