import type { AnnotationKey, WrappedMethod } from '@tenonjs/contracts'
import { CacheAhead, Cacheable, CacheEvict, CachePut, FailCache } from './annotations.js'
import { Rule } from './rule.js'

export const READING: readonly AnnotationKey<object>[] = [Cacheable, CacheAhead, FailCache]
export const WRITING: readonly AnnotationKey<object>[] = [CacheEvict, CachePut]

// Wiring is checked before any service exists, so an app's config is all that identifies it then.
const byConfig = new WeakMap<object, CachedMethods>()

/** The decorated methods of one application, known from boot, whether called yet or not. */
export class CachedMethods {
  readonly #rules = new Map<WrappedMethod, readonly Rule[]>()
  readonly #defaultPrefixes = new Map<string, object>()

  static of(config: object): CachedMethods {
    if (!byConfig.has(config)) byConfig.set(config, new CachedMethods())
    return byConfig.get(config)!
  }

  /** The method's rules, innermost first. Throws if its decorators have a mistake. */
  rules(method: WrappedMethod): readonly Rule[] {
    let rules = this.#rules.get(method)
    if (!rules) {
      rules = [...READING, ...WRITING].flatMap((annotation) =>
        method.annotations(annotation).map((options) => new Rule(method, annotation, options)),
      )
      this.#refuseClashes(method, rules)
      this.#rules.set(method, rules)
    }
    return rules
  }

  all(): Rule[] {
    return [...this.#rules.values()].flat()
  }

  #refuseClashes({ target }: WrappedMethod, rules: readonly Rule[]): void {
    const reading = rules.filter(({ annotation }) => READING.includes(annotation))
    for (const [index, rule] of reading.entries()) {
      const rival = reading.slice(0, index).find((other) => other.shares(rule))
      if (rival) {
        const hint = 'Remove one, or give them different prefixes or stores.'
        throw rule.mistake(`uses the same entries as its @${rival.annotation.annotationName}`, hint)
      }
      if (rule.options.prefix !== undefined) continue
      if ((this.#defaultPrefixes.get(rule.prefix) ?? target) !== target) {
        throw rule.mistake(
          'would share entries with another class of that name',
          'Give it a prefix.',
        )
      }
      this.#defaultPrefixes.set(rule.prefix, target)
    }
  }
}
