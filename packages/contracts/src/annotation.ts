import { TenonError } from './tenon-error.js'
import type { AbstractClass } from './token.js'

/** A decorator for a class, a method, a property or a parameter. */
export type Decorator = (
  target: object,
  member?: string | symbol,
  position?: number | PropertyDescriptor,
) => void

declare const valueType: unique symbol

/** An annotation as a key to look its values up by. */
export interface AnnotationKey<Value = unknown> {
  readonly annotationName: string
  readonly [valueType]?: Value
}

/** A decorator factory that only records a value. Other code reads it and gives it meaning. */
export type Annotation<Value, Args extends unknown[], D = Decorator> = AnnotationKey<Value> &
  ((...args: Args) => D)

/** One use of an annotation. */
export interface AnnotationUse<Value = unknown> {
  readonly annotation: AnnotationKey<Value>
  readonly value: Value
  /** The method or property; absent for the class and for its constructor's parameters. */
  readonly member: string | symbol | undefined
  /** The position, for a parameter. */
  readonly index: number | undefined
  readonly static: boolean
}

const uses = new WeakMap<object, AnnotationUse[]>()

/**
 * Defines an annotation. Its value is its one argument, or what `toValue` makes of its arguments.
 *
 * @example const Audited = createAnnotation<{ action: string }>('Audited')
 */
export function createAnnotation<Value = undefined>(
  name: string,
): Annotation<Value, undefined extends Value ? [value?: Value] : [value: Value]>
export function createAnnotation<Value, Args extends unknown[], D = Decorator>(
  name: string,
  toValue: (...args: Args) => Value,
): Annotation<Value, Args, D>
export function createAnnotation(
  name: string,
  toValue: (...args: unknown[]) => unknown = (value) => value,
): Annotation<unknown, unknown[]> {
  const factory = (...args: unknown[]): Decorator => {
    const value = toValue(...args)
    return (target, member, position) => {
      if (typeof member === 'object') throw standardDecorator(name)
      const onClass = typeof target === 'function'
      const owner = onClass ? target : target.constructor
      const index = typeof position === 'number' ? position : undefined
      record(owner, { annotation, value, member, index, static: onClass && member !== undefined })
    }
  }
  const annotation = Object.assign(factory, { annotationName: name })
  return annotation
}

function record(owner: object, use: AnnotationUse): void {
  const list = uses.get(owner) ?? []
  uses.set(owner, list)
  // Members are decorated top to bottom, but the decorators of one member bottom to top.
  const sibling = list.findIndex(
    ({ member, index }) => member === use.member && index === use.index,
  )
  list.splice(sibling === -1 ? list.length : sibling, 0, use)
}

function standardDecorator(name: string): TenonError {
  return new TenonError('TENON_STANDARD_DECORATORS', `@${name} ran as a standard decorator`, {
    hint: 'Set "experimentalDecorators" and "emitDecoratorMetadata" to true in tsconfig.json.',
  })
}

/** The uses written in this very class, of one annotation or of all, in source order. */
export function ownAnnotations<Value = unknown>(
  target: AbstractClass,
  annotation?: AnnotationKey<Value>,
): readonly AnnotationUse<Value>[] {
  const all = uses.get(target) ?? []
  const found = annotation ? all.filter((use) => use.annotation === annotation) : all
  return found as readonly AnnotationUse<Value>[]
}

/** The values of an annotation written on this very class, in source order. */
export function classAnnotations<Value>(
  target: AbstractClass,
  annotation: AnnotationKey<Value>,
): Value[] {
  return ownAnnotations(target, annotation)
    .filter((use) => use.member === undefined && use.index === undefined)
    .map((use) => use.value)
}

/**
 * The values of an annotation on each instance method or property, inherited ones included.
 * For each member, the nearest class that annotates it decides.
 */
export function memberAnnotations<Value>(
  target: AbstractClass,
  annotation: AnnotationKey<Value>,
): Map<string | symbol, Value[]> {
  const found = new Map<string | symbol, Value[]>()
  for (const owner of classChain(target)) {
    const decided = new Set(found.keys())
    for (const { member, index, value, static: isStatic } of ownAnnotations(owner, annotation)) {
      if (member === undefined || index !== undefined || isStatic || decided.has(member)) continue
      found.set(member, [...(found.get(member) ?? []), value])
    }
  }
  return found
}

/**
 * The annotation on each parameter of an instance method, by position, inherited ones included.
 * For each position, the nearest class that annotates it decides. `owner` is that class.
 * @param annotations Only these count. Default: all.
 */
export function parameterAnnotations(
  target: AbstractClass,
  method: string | symbol,
  annotations?: readonly AnnotationKey[],
): Map<number, AnnotationUse & { readonly owner: AbstractClass }> {
  const found = new Map<number, AnnotationUse & { readonly owner: AbstractClass }>()
  for (const owner of classChain(target)) {
    for (const use of ownAnnotations(owner)) {
      if (use.member !== method || use.static || use.index === undefined) continue
      if (found.has(use.index) || annotations?.includes(use.annotation) === false) continue
      found.set(use.index, { ...use, owner })
    }
  }
  return found
}

/** A class, then its parents, nearest first. */
export function classChain(target: AbstractClass): AbstractClass[] {
  const chain: AbstractClass[] = []
  let current: unknown = target
  while (typeof current === 'function' && current !== Function.prototype) {
    chain.push(current as AbstractClass)
    current = Object.getPrototypeOf(current)
  }
  return chain
}

/** Fits only an instance method that returns a promise. */
export type AsyncMethodDecorator = <
  Target extends object,
  Method extends (...args: never[]) => PromiseLike<unknown>,
>(
  target: Target extends Function ? never : Target,
  method: string,
  descriptor: TypedPropertyDescriptor<Method>,
) => void
