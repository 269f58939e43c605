import {
  TenonError,
  type AspectHandler,
  type Config,
  type JoinPoint,
  type WrappedMethod,
} from '@tenonjs/contracts'
import { CacheManager } from '../cache-manager.js'
import { storeProblems } from '../wiring/store-problems.js'
import { CachedMethods } from './cached-methods.js'
import type { Rule } from './rule.js'

export type Advice = (joinPoint: JoinPoint) => Promise<unknown>

/** What the reading and the writing aspect share: checks at boot, and one plan for each method. */
export abstract class CacheAspect implements AspectHandler {
  static readonly inject = [CacheManager, CachedMethods]

  readonly #caches: CacheManager
  readonly #methods: CachedMethods
  readonly #plans = new Map<WrappedMethod, Advice>()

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
        .rules(method)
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
      let advice = this.#plans.get(joinPoint.method)
      if (!advice) {
        advice = this.plan(this.#methods.rules(joinPoint.method), this.#caches)
        this.#plans.set(joinPoint.method, advice)
      }
      return advice(joinPoint)
    } catch (error) {
      // The method is async, so its callers expect a rejection.
      return Promise.reject(error as Error)
    }
  }

  protected abstract plan(rules: readonly Rule[], caches: CacheManager): Advice
}
