import { TenonError, type AnnotationKey, type WrappedMethod } from '@tenonjs/contracts'
import { runAll } from '../async.js'
import { suggestion } from '../cache-config.js'
import { CacheManager } from '../cache-manager.js'
import { DeleteListenerEvent } from '../events.js'
import { Cacheable, CacheAhead, CacheEvict, CachePut, FailCache } from './annotations.js'
import { CacheOperation } from './cache-operation.js'

export const READING: readonly AnnotationKey<object>[] = [Cacheable, CacheAhead, FailCache]
export const WRITING: readonly AnnotationKey<object>[] = [CacheEvict, CachePut]

// `checkMethod` runs before any service exists and gets only the config, so that is the key.
const byConfig = new WeakMap<object, CachedMethods>()

/** The decorated methods of one application, known from boot, whether called yet or not. */
export class CachedMethods {
  readonly #operations = new Map<WrappedMethod, readonly CacheOperation[]>()
  readonly #defaultPrefixes = new Map<string, object>()

  static of(config: object): CachedMethods {
    if (!byConfig.has(config)) byConfig.set(config, new CachedMethods())
    return byConfig.get(config)!
  }

  /** The method's operations, innermost first. Throws if its decorators have a mistake. */
  operations(method: WrappedMethod): readonly CacheOperation[] {
    let operations = this.#operations.get(method)
    if (!operations) {
      operations = [...READING, ...WRITING].flatMap((annotation) =>
        method
          .annotations(annotation)
          .map((options) => new CacheOperation(method, annotation, options)),
      )
      this.#refuseClashes(method, operations)
      this.#operations.set(method, operations)
    }
    return operations
  }

  all(): CacheOperation[] {
    return [...this.#operations.values()].flat()
  }

  #refuseClashes({ target }: WrappedMethod, operations: readonly CacheOperation[]): void {
    const reading = operations.filter(({ annotation }) => READING.includes(annotation))
    for (const [index, operation] of reading.entries()) {
      const clash = reading.slice(0, index).find((other) => other.shares(operation))
      if (clash) {
        const hint = 'Remove one, or give them different prefixes or stores.'
        throw operation.invalid(
          `uses the same entries as its @${clash.annotation.annotationName}`,
          hint,
        )
      }
      if (operation.options.prefix !== undefined) continue
      if ((this.#defaultPrefixes.get(operation.prefix) ?? target) !== target) {
        throw operation.invalid(
          'would share entries with another class of that name',
          'Give it a prefix.',
        )
      }
      this.#defaultPrefixes.set(operation.prefix, target)
    }
  }
}

/** Deletes the entries that a `DeleteListenerEvent` names. */
export class CacheDeleteListener {
  static readonly listen = [DeleteListenerEvent]
  static readonly inject = [CacheManager, CachedMethods]

  readonly #caches: CacheManager
  readonly #methods: CachedMethods

  constructor(caches: CacheManager, methods: CachedMethods) {
    this.#caches = caches
    this.#methods = methods
  }

  async handle({ listener, args }: DeleteListenerEvent): Promise<void> {
    const all = this.#methods.all()
    const operations = all.filter(({ options }) => options.listener === listener)
    if (operations.length === 0) {
      const known = all.flatMap(({ options }) => options.listener ?? [])
      throw new TenonError(
        'TENON_CACHE_UNKNOWN_LISTENER',
        `no cached method has the listener "${listener}"`,
        {
          hint: `${suggestion(listener, known)} Name it in a decorator: @Cacheable({ listener }).`,
        },
      )
    }
    await runAll(operations, (operation) =>
      this.#caches.store(operation.options.store).delete(operation.key(args)),
    )
  }
}
