import type { AspectOptions } from '@tenonjs/contracts'
import type { CacheManager } from '../cache-manager.js'
import type { Cache } from '../cache.js'
import { CachePut } from './annotations.js'
import { CacheAspect, type Advice } from './cache-aspect.js'
import { WRITING } from './cached-methods.js'
import { runAll } from '../run-all.js'
import type { Rule } from './rule.js'

/** Outside other aspects, so that a transaction has committed before the cache changes. */
export class CacheWriteAspect extends CacheAspect {
  static readonly aspect: AspectOptions = { annotations: WRITING, priority: 100 }

  protected plan(rules: readonly Rule[], caches: CacheManager): Advice {
    const writers = rules
      .filter(({ annotation }) => WRITING.includes(annotation))
      .map((rule) => ({ rule, cache: caches.store(rule.options.store) }))
    return async (joinPoint) => {
      // Keys are made first: the method may change its arguments.
      const writes = writers.map(({ rule, cache }) => prepare(rule, cache, joinPoint.args))
      const result = await joinPoint.proceed()
      await runAll(writes, (write) => write(result))
      return result
    }
  }
}

function prepare(rule: Rule, cache: Cache, args: unknown[]): (result: unknown) => Promise<unknown> {
  if (rule.options.all) return () => cache.clear(rule.prefix)
  const key = rule.key(args)
  if (rule.annotation !== CachePut) return () => cache.delete(key)
  return (result) => cache.put(key, rule.ttl, () => result, rule.options)
}
