import { classAnnotations, classChain, TenonError } from '@tenonjs/contracts'
import type { AbstractClass, AspectClass, AspectOptions, WrappedMethod } from '@tenonjs/contracts'
import { describeValue, isClass, shape, wildcard } from '@tenonjs/support'
import { Aspect } from '../annotations.js'
import { ownStatic } from '../plans/class-plan.js'

/** An aspect, with what it wraps. */
export interface Advice extends Required<AspectOptions> {
  readonly aspect: AspectClass
  matches(method: WrappedMethod): boolean
}

const OPTIONS = shape.object({
  classes: shape.list(shape.union(shape.class(), shape.string())),
  annotations: shape.list(
    shape.custom('an annotation', (value) => 'annotationName' in Object(value)),
  ),
  priority: shape.number(),
})

export function readAspect(aspect: AspectClass): Advice {
  if (!isClass(aspect)) throw invalidAspect(aspect, ['An aspect is a class.'])
  const options = classChain(aspect)
    .map((owner) => classAnnotations(owner, Aspect)[0] ?? ownStatic(owner, 'aspect'))
    .find((found) => found !== undefined)
  const mistakes = OPTIONS.issues(options ?? {}, []).map(
    ({ path, message }) => `${path.join('.') || 'Its options'} ${message}`,
  )
  if (mistakes.length > 0) throw invalidAspect(aspect, mistakes)

  const { classes = [], annotations = [], priority = 0 } = (options ?? {}) as AspectOptions
  if (classes.length + annotations.length === 0) {
    throw invalidAspect(aspect, ['It names no class and no annotation.'])
  }
  if (typeof (aspect.prototype as { process?: unknown }).process !== 'function') {
    throw invalidAspect(aspect, ['It has no process method.'])
  }
  const tests = classes.map(toTest)
  const matches = (method: WrappedMethod): boolean =>
    tests.some((test) => test(method)) ||
    annotations.some((annotation) => method.annotations(annotation).length > 0)
  return { aspect, classes, annotations, priority, matches }
}

function toTest(pattern: AbstractClass | string): (method: WrappedMethod) => boolean {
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
