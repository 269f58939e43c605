import { TenonError } from '@tenonjs/contracts'
import { CacheManager } from '../cache-manager.js'
import { DeleteListenerEvent } from '../events.js'
import { suggestion } from '../suggestion.js'
import { CachedMethods } from './cached-methods.js'
import { runAll } from '../run-all.js'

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
    const rules = all.filter(({ options }) => options.listener === listener)
    if (rules.length === 0) {
      const known = all.flatMap(({ options }) => options.listener ?? [])
      throw new TenonError(
        'TENON_CACHE_UNKNOWN_LISTENER',
        `no cached method has the listener "${listener}"`,
        {
          hint: `${suggestion(listener, known)} Name it in a decorator: @Cacheable({ listener }).`,
        },
      )
    }
    await runAll(rules, (rule) => this.#caches.store(rule.options.store).delete(rule.key(args)))
  }
}
