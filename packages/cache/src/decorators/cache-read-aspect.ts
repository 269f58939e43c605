import type { AspectOptions, JoinPoint } from '@tenonjs/contracts'
import type { CacheManager } from '../cache-manager.js'
import { FailCache } from './annotations.js'
import { CacheAspect, type Advice } from './cache-aspect.js'
import { READING } from './cached-methods.js'
import type { Rule } from './rule.js'

/** Inside the app's aspects, so that a hit skips no access check, but outside a transaction. */
export class CacheReadAspect extends CacheAspect {
  static readonly aspect: AspectOptions = { annotations: READING, priority: -50 }

  protected plan(rules: readonly Rule[], caches: CacheManager): Advice {
    let advice = (joinPoint: JoinPoint): Promise<unknown> => joinPoint.proceed() as Promise<unknown>
    for (const rule of rules.filter(({ annotation }) => READING.includes(annotation))) {
      const cache = caches.store(rule.options.store)
      const read = rule.annotation === FailCache ? 'withFallback' : 'remember'
      const inner = advice
      advice = (call) => cache[read](rule.key(call.args), rule.ttl, () => inner(call), rule.options)
    }
    return advice
  }
}
