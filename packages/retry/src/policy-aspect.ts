import { randomUUID } from 'node:crypto'
import {
  ServiceContainer,
  TenonError,
  type AspectHandler,
  type AspectOptions,
  type JoinPoint,
  type WrappedMethod,
} from '@tenonjs/contracts'
import { isPlainObject } from '@tenonjs/support'
import {
  Bulkhead,
  CircuitBreaker,
  Fallback,
  Retry,
  Timeout,
  type FallbackHandler,
} from './annotations.js'
import { runBulkhead } from './bulkhead.js'
import { namedKey, type Call } from './call.js'
import { runCircuitBreaker } from './circuit-breaker.js'
import { runFallback } from './fallback.js'
import { runRetry } from './retry.js'
import { runTimeout } from './timeout.js'

type Work = () => unknown
type Methods = Record<string, (...args: unknown[]) => unknown>

/** The caller's signal: an argument, or the `signal` of an options object. */
function signalIn(args: readonly unknown[]): AbortSignal | undefined {
  return args
    .map((arg) => (isPlainObject(arg) ? (arg as { signal?: unknown }).signal : arg))
    .find((arg) => arg instanceof AbortSignal)
}

/** Applies a method's policies in one order, however its decorators are written. */
export class PolicyAspect implements AspectHandler {
  static readonly inject = [ServiceContainer]
  // Inside the cache, so that a hit costs nothing, and outside `@Transactional` and `@Task`.
  static readonly aspect: AspectOptions = {
    annotations: [Fallback, Retry, CircuitBreaker, Timeout, Bulkhead],
    priority: -75,
  }
  readonly #container: ServiceContainer
  readonly #keys = new Map<WrappedMethod, string>()

  constructor(container: ServiceContainer) {
    this.#container = container
  }

  static checkMethod(method: WrappedMethod): TenonError[] {
    const { target, className, methodName } = method
    const uses = [
      ...method.annotations(Fallback),
      ...method.annotations(Retry),
      ...method.annotations(CircuitBreaker),
    ]
    return uses.flatMap(({ fallback }) => {
      if (fallback === undefined || typeof fallback === 'function') return []
      const [owner, name] = typeof fallback === 'string' ? [target, fallback] : fallback
      const isItself = owner === target && name === methodName
      if (!isItself && typeof (owner.prototype as Methods)[name] === 'function') return []
      const reason = isItself ? 'the method itself' : `${owner.name}.${name}, which is no method`
      const summary = `the fallback of ${className}.${methodName} is ${reason}`
      const hint = 'Name another method, or give a function.'
      return [new TenonError('TENON_INVALID_OPTIONS', summary, { hint })]
    })
  }

  process(joinPoint: JoinPoint): unknown {
    const { args, method } = joinPoint
    const key = this.#keys.get(method) ?? randomUUID()
    this.#keys.set(method, key)
    const signal = signalIn(args)
    const label = `${joinPoint.className}.${joinPoint.methodName}`
    let layer = 0
    const callFor = (name?: string): Call =>
      name === undefined
        ? { label, key: `${key}:${layer++}`, signal }
        : { label: name, key: namedKey(name), signal }
    const bind = (
      handler: FallbackHandler | undefined,
    ): ((error?: Error) => unknown) | undefined =>
      handler === undefined
        ? undefined
        : (error?: Error) => this.#fallBack(handler, joinPoint, error)

    // From the inside out. A call that timed out keeps its place in the bulkhead until it ends.
    let work: Work = () => joinPoint.proceed()
    const wrap = <Options>(
      uses: readonly Options[],
      run: (inner: Work, options: Options, call: Call) => unknown,
    ): void => {
      for (const options of uses.toReversed()) {
        const inner = work
        const call = callFor((options as { name?: string }).name)
        work = () => run(inner, options, call)
      }
    }
    wrap(joinPoint.annotations(Bulkhead), runBulkhead)
    wrap(joinPoint.annotations(Timeout), runTimeout)
    wrap(joinPoint.annotations(CircuitBreaker), (inner, options, call) =>
      runCircuitBreaker(inner, { ...options, fallback: bind(options.fallback) }, call),
    )
    wrap(joinPoint.annotations(Retry), (inner, options, call) =>
      runRetry(inner, { ...options, fallback: bind(options.fallback) }, call),
    )
    wrap(joinPoint.annotations(Fallback), (inner, options, call) =>
      runFallback(inner, bind(options.fallback)!, options, call),
    )
    return work()
  }

  async #fallBack(
    handler: FallbackHandler,
    { instance, args }: JoinPoint,
    error: Error | undefined,
  ): Promise<unknown> {
    if (typeof handler === 'function') return Reflect.apply(handler, instance, [error, ...args])
    const [owner, name] =
      typeof handler === 'string'
        ? [instance, handler]
        : [await this.#container.getAsync(handler[0]), handler[1]]
    return (owner as Methods)[name]!(error, ...args)
  }
}
