import {
  TenonError,
  type AspectHandler,
  type AspectOptions,
  type Config,
  type JoinPoint,
  type WrappedMethod,
} from '@tenonjs/contracts'
import { runAll } from '../async.js'
import { storeProblems } from '../cache-config.js'
import { CacheManager } from '../cache-manager.js'
import type { Cache } from '../cache.js'
import { openTransaction } from '../transactions.js'
import { CachePut, FailCache } from './annotations.js'
import type { CacheOperation } from './cache-operation.js'
import { CachedMethods, READING, WRITING } from './cached-methods.js'

type Interceptor = (joinPoint: JoinPoint) => Promise<unknown>

/** What the reading and the writing aspect share: checks at boot, and an interceptor for each method. */
abstract class CacheAspect implements AspectHandler {
  static readonly inject = [CacheManager, CachedMethods]

  readonly #caches: CacheManager
  readonly #methods: CachedMethods
  readonly #interceptors = new Map<WrappedMethod, Interceptor>()

  constructor(caches: CacheManager, methods: CachedMethods) {
    this.#caches = caches
    this.#methods = methods
  }

  static checkMethod(
    method: WrappedMethod,
    config: { get(path: string): unknown } | undefined,
  ): TenonError[] {
    if (!config) return []
    try {
      return CachedMethods.of(config)
        .operations(method)
        .flatMap(({ options: { store }, label }) =>
          store === undefined ? [] : storeProblems(config as Config, store, label),
        )
    } catch (error) {
      if (error instanceof TenonError) return [error]
      throw error
    }
  }

  process(joinPoint: JoinPoint): Promise<unknown> {
    try {
      let interceptor = this.#interceptors.get(joinPoint.method)
      if (!interceptor) {
        interceptor = this.createInterceptor(
          this.#methods.operations(joinPoint.method),
          this.#caches,
        )
        this.#interceptors.set(joinPoint.method, interceptor)
      }
      return interceptor(joinPoint)
    } catch (error) {
      // The method is async, so its callers expect a rejection.
      return Promise.reject(error as Error)
    }
  }

  protected abstract createInterceptor(
    operations: readonly CacheOperation[],
    caches: CacheManager,
  ): Interceptor
}

/** Runs inside the app's aspects, so a hit skips no access check, and outside `@Transactional`. */
export class CacheReadAspect extends CacheAspect {
  static readonly aspect: AspectOptions = { annotations: READING, priority: -50 }

  protected createInterceptor(
    operations: readonly CacheOperation[],
    caches: CacheManager,
  ): Interceptor {
    let interceptor = (joinPoint: JoinPoint): Promise<unknown> =>
      joinPoint.proceed() as Promise<unknown>
    for (const operation of operations.filter(({ annotation }) => READING.includes(annotation))) {
      const cache = caches.store(operation.options.store)
      const read = operation.annotation === FailCache ? 'withFallback' : 'remember'
      const inner = interceptor
      interceptor = (call) =>
        cache[read](operation.key(call.args), operation.ttl, () => inner(call), operation.options)
    }
    return interceptor
  }
}

/** Outside other aspects, so that a transaction has committed before the cache changes. */
export class CacheWriteAspect extends CacheAspect {
  static readonly aspect: AspectOptions = { annotations: WRITING, priority: 100 }

  protected createInterceptor(
    operations: readonly CacheOperation[],
    caches: CacheManager,
  ): Interceptor {
    const writers = operations
      .filter(({ annotation }) => WRITING.includes(annotation))
      .map((operation) => ({ operation, cache: caches.store(operation.options.store) }))
    return async (joinPoint) => {
      // Keys are made first: the method may change its arguments.
      const writes = writers.map(({ operation, cache }) =>
        prepare(operation, cache, joinPoint.args),
      )
      const result = await joinPoint.proceed()
      await runAll(writes, (write) => write(result))
      return result
    }
  }
}

function prepare(
  operation: CacheOperation,
  cache: Cache,
  args: unknown[],
): (result: unknown) => Promise<unknown> {
  if (operation.options.all) return () => cache.clear(operation.prefix)
  const key = operation.key(args)
  // Decided before the method runs, since the transaction may have ended when it returns.
  if (operation.annotation !== CachePut || openTransaction()) return () => cache.delete(key)
  return (result) => cache.put(key, operation.ttl, () => result, operation.options)
}
