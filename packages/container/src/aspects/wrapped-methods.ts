import { classAnnotations, classChain, memberAnnotations, tokenName } from '@tenonjs/contracts'
import type { AbstractClass, AnnotationKey, WrappedMethod } from '@tenonjs/contracts'
import { readParameters } from '@tenonjs/support'
import { prototypeChain } from '../plans/class-kind.js'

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
    typeof member === 'function' ? new Method(target, name, member) : [],
  )
}

class Method implements WrappedMethod {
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
    return (this.#names ??= Object.freeze(readParameters(this.#fn)?.map(({ name }) => name) ?? []))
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
