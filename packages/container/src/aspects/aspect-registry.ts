import {
  classAnnotations,
  classChain,
  ownAnnotations,
  TenonError,
  tokenName,
} from '@tenonjs/contracts'
import type {
  AbstractClass,
  AspectClass,
  AspectInfo,
  AspectOptions,
  Class,
  Config,
  WrappedMethod,
} from '@tenonjs/contracts'
import { describeValue, isClass, shape, wildcard } from '@tenonjs/support'
import { Aspect } from '../annotations.js'
import { ownProperty } from '../reflection.js'
import { methodsOf, weave, type AspectResolver, type Wrapping } from './weave.js'

/** An aspect, with its options and the test for the methods that it wraps. */
interface Advice extends Required<AspectOptions> {
  readonly aspect: AspectClass
  matches(method: WrappedMethod): boolean
}

/** The aspects of one container, and the subclasses that apply them. */
export class AspectRegistry {
  readonly #resolve: AspectResolver
  #advices: readonly Advice[] = []
  #matches = new WeakMap<Class, readonly Wrapping[]>()
  #woven = new WeakMap<Class, Class<object>>()

  constructor(resolve: AspectResolver) {
    this.#resolve = resolve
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
    if (!target) return []
    return [...new Set(this.#match(target).flatMap(({ aspects }) => aspects))]
  }

  /** The class to build in place of `target`: itself, if no aspect wraps it. */
  woven(target: Class<object>): Class<object> {
    let woven = this.#woven.get(target)
    if (!woven) {
      const wrappings = this.#match(target)
      woven = wrappings.length > 0 ? weave(target, wrappings, this.#resolve) : target
      this.#woven.set(target, woven)
    }
    return woven
  }

  problems(target: Class, config: Config | undefined): TenonError[] {
    if (this.#advices.length === 0 || this.has(target)) return []
    const checked = this.#match(target).flatMap(({ method, aspects }) =>
      aspects.flatMap((aspect) => aspect.checkMethod?.(method, config) ?? []),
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
        .filter(({ aspects }) => aspects.includes(advice.aspect))
        .map(({ method }) => `${method.className}.${method.methodName}`),
    }))
  }

  #match(target: Class): readonly Wrapping[] {
    // An aspect that wrapped its own `process` would never return.
    if (this.#advices.length === 0 || this.has(target)) return []
    let matches = this.#matches.get(target)
    if (!matches) {
      matches = methodsOf(target)
        .map((method) => ({
          method,
          aspects: this.#advices.filter((it) => it.matches(method)).map(({ aspect }) => aspect),
        }))
        .filter(({ aspects }) => aspects.length > 0)
      this.#matches.set(target, matches)
    }
    return matches
  }

  /** Finds an aspect's annotation on a member that cannot be wrapped, where it would do nothing. */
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

const OPTIONS = shape.object({
  classes: shape.list(shape.union(shape.class(), shape.string())),
  annotations: shape.list(
    shape.custom('an annotation', (value) => 'annotationName' in Object(value)),
  ),
  priority: shape.number(),
})

function readAspect(aspect: AspectClass): Advice {
  if (!isClass(aspect)) throw invalidAspect(aspect, ['An aspect is a class.'])
  const options = classChain(aspect)
    .map((owner) => classAnnotations(owner, Aspect)[0] ?? ownProperty(owner, 'aspect'))
    .find((found) => found !== undefined)
  const issues = OPTIONS.issues(options ?? {}, []).map(
    ({ path, message }) => `${path.join('.') || 'Its options'} ${message}`,
  )
  if (issues.length > 0) throw invalidAspect(aspect, issues)

  const { classes = [], annotations = [], priority = 0 } = (options ?? {}) as AspectOptions
  if (classes.length + annotations.length === 0) {
    throw invalidAspect(aspect, ['It names no class and no annotation.'])
  }
  if (typeof (aspect.prototype as { process?: unknown }).process !== 'function') {
    throw invalidAspect(aspect, ['It has no process method.'])
  }
  const matchers = classes.map(patternMatcher)
  const matches = (method: WrappedMethod): boolean =>
    matchers.some((matcher) => matcher(method)) ||
    annotations.some((annotation) => method.annotations(annotation).length > 0)
  return { aspect, classes, annotations, priority, matches }
}

function patternMatcher(pattern: AbstractClass | string): (method: WrappedMethod) => boolean {
  if (typeof pattern !== 'string') return ({ target }) => classChain(target).includes(pattern)
  const [className = '', methodName = '*'] = pattern.split(/\.|::/)
  const [isClassName, isMethodName] = [wildcard(className), wildcard(methodName)]
  return (method) =>
    isMethodName(method.methodName) &&
    classChain(method.target).some(({ name }) => isClassName(name))
}

function invalidAspect(aspect: unknown, details: readonly string[]): TenonError {
  return new TenonError(
    'TENON_INVALID_ASPECT',
    `cannot use ${describeValue(aspect)} as an aspect`,
    {
      details,
      hint: 'Give it @Aspect({ classes, annotations }) or "static aspect", and process(joinPoint).',
    },
  )
}
