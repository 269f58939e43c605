import { classAnnotations, classChain, memberAnnotations, tokenName } from '@tenonjs/contracts'
import type { AbstractClass, AnnotationKey, AspectClass, AspectHandler } from '@tenonjs/contracts'
import type { Class, JoinPoint, WrappedMethod } from '@tenonjs/contracts'
import { readMethodParameters, readParameters } from '@tenonjs/support'
import { prototypeChain } from '../reflection.js'

type Method = (this: object, ...args: unknown[]) => unknown
type Invoke = (instance: object, args: unknown[]) => unknown

/** Gives an aspect's instance. It is asked at each call of a wrapped method. */
export type AspectResolver = (aspect: AspectClass) => AspectHandler

/** A method with its aspects, outermost first. */
export interface Wrapping {
  readonly method: WrappedMethod
  readonly aspects: readonly AspectClass[]
}

const wovenPrototypes = new WeakSet<object>()
/** For each wrapper, what `proceed()` runs in each of its aspects. */
const continuations = new WeakMap<Method, Map<AspectClass, Invoke>>()

export function isWoven(prototype: object): boolean {
  return wovenPrototypes.has(prototype)
}

/**
 * A subclass that overrides the wrapped methods. Unlike a proxy it keeps `#private` members and
 * sees calls through `this`; unlike a patch it leaves the class alone for other containers.
 */
export function weave(
  target: Class<object>,
  wrappings: readonly Wrapping[],
  resolve: AspectResolver,
): Class<object> {
  const Woven = class extends target {}
  Object.defineProperty(Woven, 'name', { value: target.name })
  Object.defineProperty(Woven.prototype, 'constructor', { value: target })
  for (const wrapping of wrappings) {
    const value = wrap(target.prototype as Record<string, Method>, wrapping, resolve)
    const property = { value, configurable: true, writable: true }
    Object.defineProperty(Woven.prototype, wrapping.method.methodName, property)
  }
  wovenPrototypes.add(Woven.prototype)
  return Woven
}

function wrap(
  prototype: Record<string, Method>,
  { method, aspects }: Wrapping,
  resolve: AspectResolver,
): Method {
  const name = method.methodName
  const proceeds = new Map<AspectClass, Invoke>()
  const invoke = aspects.reduceRight<Invoke>(
    (next, aspect) => {
      proceeds.set(aspect, next)
      return (instance, args) =>
        resolve(aspect).process(new MethodCall(method, instance, args, next))
    },
    (instance, args) => prototype[name]!.apply(instance, args),
  )
  const wrapper: Method = function (...args) {
    return invoke(this, args)
  }
  continuations.set(wrapper, proceeds)
  return Object.defineProperties(wrapper, {
    name: { value: name },
    length: { value: prototype[name]!.length },
  })
}

export function callInside(
  aspect: AspectClass,
  instance: object,
  name: string,
  args: unknown[],
): unknown {
  const method = (instance as Record<string, Method>)[name]!
  const proceed = continuations.get(method)?.get(aspect)
  return proceed ? proceed(instance, args) : method.apply(instance, args)
}

/** Each aspect gets its own join point, so `proceed()` can be called late or more than once. */
class MethodCall implements JoinPoint {
  readonly method: WrappedMethod
  readonly instance: object
  args: unknown[]
  readonly #next: Invoke

  constructor(method: WrappedMethod, instance: object, args: unknown[], next: Invoke) {
    this.method = method
    this.instance = instance
    this.args = args
    this.#next = next
  }

  get target(): AbstractClass {
    return this.method.target
  }

  get className(): string {
    return this.method.className
  }

  get methodName(): string {
    return this.method.methodName
  }

  get parameterNames(): readonly (string | undefined)[] {
    return this.method.parameterNames
  }

  annotation<Value>(annotation: AnnotationKey<Value>): Value | undefined {
    return this.method.annotation(annotation)
  }

  annotations<Value>(annotation: AnnotationKey<Value>): readonly Value[] {
    return this.method.annotations(annotation)
  }

  // The arguments are copied, so that a retry does not see an inner aspect's changes.
  readonly proceed = (): unknown => this.#next(this.instance, [...this.args])
}

/** The methods of a class's instances, inherited ones included. */
export function methodsOf(target: AbstractClass): WrappedMethod[] {
  const members = new Map<string, unknown>()
  for (const holder of prototypeChain(target.prototype as object)) {
    for (const name of Object.getOwnPropertyNames(holder)) {
      if (!members.has(name))
        members.set(name, Object.getOwnPropertyDescriptor(holder, name)?.value)
    }
  }
  members.delete('constructor')
  return [...members].flatMap(([name, member]) =>
    typeof member === 'function' ? new MethodInfo(target, name, member) : [],
  )
}

class MethodInfo implements WrappedMethod {
  readonly target: AbstractClass
  readonly className: string
  readonly methodName: string
  readonly #fn: object
  #names: readonly (string | undefined)[] | undefined
  #values: Map<AnnotationKey, readonly unknown[]> | undefined

  constructor(target: AbstractClass, methodName: string, fn: object) {
    this.target = target
    this.className = tokenName(target)
    this.methodName = methodName
    this.#fn = fn
  }

  get parameterNames(): readonly (string | undefined)[] {
    if (!this.#names) {
      const declared = readMethodParameters(this.target.prototype as object, this.methodName)
      const parameters = declared ?? readParameters(this.#fn) ?? []
      this.#names = Object.freeze(parameters.map(({ name }) => name))
    }
    return this.#names
  }

  annotation<Value>(annotation: AnnotationKey<Value>): Value | undefined {
    return this.annotations(annotation)[0]
  }

  annotations<Value>(annotation: AnnotationKey<Value>): readonly Value[] {
    let values = (this.#values ??= new Map()).get(annotation) as readonly Value[] | undefined
    if (!values) {
      values =
        memberAnnotations(this.target, annotation).get(this.methodName) ??
        classChain(this.target)
          .map((owner) => classAnnotations(owner, annotation))
          .find((found) => found.length > 0) ??
        []
      this.#values.set(annotation, Object.freeze(values))
    }
    return values
  }
}
