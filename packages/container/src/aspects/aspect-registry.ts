import { classChain, ownAnnotations, TenonError, tokenName } from '@tenonjs/contracts'
import type { AspectClass, AspectHandler, AspectInfo, Class, Config } from '@tenonjs/contracts'
import type { WrappedMethod } from '@tenonjs/contracts'
import { readAspect, type Advice } from './read-aspect.js'
import { weave } from './weave.js'
import { methodsOf } from './wrapped-methods.js'

interface Match {
  readonly method: WrappedMethod
  readonly advices: readonly Advice[]
}

/** The aspects of one container, and what they make of each class. */
export class AspectRegistry {
  readonly #resolver: (aspect: AspectClass) => () => AspectHandler
  #advices: readonly Advice[] = []
  #matches = new WeakMap<Class, readonly Match[]>()
  #woven = new WeakMap<Class, Class<object>>()

  constructor(resolver: (aspect: AspectClass) => () => AspectHandler) {
    this.#resolver = resolver
  }

  add(aspect: AspectClass): void {
    if (this.has(aspect)) return
    const advices = [...this.#advices, readAspect(aspect)]
    this.#advices = advices.toSorted((a, b) => b.priority - a.priority)
    this.#matches = new WeakMap()
    this.#woven = new WeakMap()
  }

  has(candidate: unknown): boolean {
    return this.#advices.some(({ aspect }) => aspect === candidate)
  }

  classes(): AspectClass[] {
    return this.#advices.map(({ aspect }) => aspect)
  }

  /** The aspects that wrap any method of a class. */
  around(target: Class | undefined): AspectClass[] {
    const advices = target ? this.#match(target).flatMap((match) => match.advices) : []
    return [...new Set(advices)].map(({ aspect }) => aspect)
  }

  /** The class to build in place of `target`: itself, if no aspect wraps it. */
  woven(target: Class<object>): Class<object> {
    let woven = this.#woven.get(target)
    if (!woven) {
      const wrappings = this.#match(target).map(({ method, advices }) => ({
        method,
        handlers: advices.map(({ aspect }) => this.#resolver(aspect)),
      }))
      this.#woven.set(target, (woven = wrappings.length > 0 ? weave(target, wrappings) : target))
    }
    return woven
  }

  problems(target: Class, config: Config | undefined): TenonError[] {
    if (this.#advices.length === 0 || this.has(target)) return []
    const checked = this.#match(target).flatMap(({ method, advices }) =>
      advices.flatMap(({ aspect }) => aspect.checkMethod?.(method, config) ?? []),
    )
    return [...checked, ...this.#misplaced(target)]
  }

  list(known: readonly Class[]): AspectInfo[] {
    const matches = [...new Set(known)].flatMap((target) => this.#match(target))
    return this.#advices.map((advice) => ({
      name: tokenName(advice.aspect),
      priority: advice.priority,
      classes: advice.classes.map(tokenName),
      annotations: advice.annotations.map(({ annotationName }) => annotationName),
      methods: matches
        .filter(({ advices }) => advices.includes(advice))
        .map(({ method }) => `${method.className}.${method.methodName}`),
    }))
  }

  #match(target: Class): readonly Match[] {
    // An aspect that wrapped its own `process` would never return.
    if (this.#advices.length === 0 || this.has(target)) return []
    let matches = this.#matches.get(target)
    if (!matches) {
      matches = methodsOf(target)
        .map((method) => ({ method, advices: this.#advices.filter((it) => it.matches(method)) }))
        .filter(({ advices }) => advices.length > 0)
      this.#matches.set(target, matches)
    }
    return matches
  }

  /** An aspect's annotation where no aspect can reach would otherwise do nothing, silently. */
  #misplaced(target: Class): TenonError[] {
    const wrapped = new Set<unknown>(this.#match(target).map(({ method }) => method.methodName))
    return classChain(target).flatMap((owner) =>
      ownAnnotations(owner)
        .filter(({ member, index }) => member !== undefined && index === undefined)
        .filter((use) => use.static || !wrapped.has(use.member))
        .filter((use) => this.#advices.some((it) => it.annotations.includes(use.annotation)))
        .map(({ annotation, member }) => {
          const place = `${tokenName(owner)}.${String(member)}`
          const summary = `@${annotation.annotationName} does nothing on ${place}`
          return new TenonError('TENON_MISPLACED_ANNOTATION', summary, {
            hint: 'Aspects wrap instance methods, not properties, accessors or static methods.',
          })
        }),
    )
  }
}
