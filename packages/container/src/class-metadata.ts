import { classAnnotations, classChain, ownAnnotations } from '@tenonjs/contracts'
import type { AbstractClass, Scope } from '@tenonjs/contracts'
import { describeValue, readParameters, type Parameter } from '@tenonjs/support'
import { Inject, Injectable, Value } from './annotations.js'
import { isWoven } from './aspects/weave.js'
import { problem, type Problem } from './errors.js'
import { fromAnnotation, fromListEntry, UNDEFINED, type InjectionPoint } from './injection-point.js'
import { isBuiltIn, ownMetadata, ownProperty, prototypeChain, sourceOf } from './reflection.js'

/** The sources that say what a constructor or a method takes. */
interface Signature {
  readonly fn: { readonly length: number }
  /** The class that declares it. */
  readonly owner: AbstractClass | undefined
  /** The method's name; absent for a constructor. */
  readonly member?: string
  readonly types: readonly unknown[] | undefined
  /** An `inject` list as the user wrote it, not yet checked. */
  readonly list: unknown
}

interface ParameterInjection {
  readonly point: InjectionPoint
  /** Whether an annotation or an `inject` list names it, and not only its type. */
  readonly explicit: boolean
}

export interface MethodParameter extends ParameterInjection {
  readonly name: string | undefined
  readonly type: unknown
  readonly hasDefault: boolean
}

const methodCache = new WeakMap<object, WeakMap<object, readonly MethodParameter[]>>()

export function declaredScope(target: AbstractClass): Scope | undefined {
  return classChain(target)
    .flatMap((owner) => classAnnotations(owner, Injectable))
    .find((options) => options.scope)?.scope
}

/** @param inject The binding's `inject` list, which wins over the class's. */
export function constructorPoints(target: AbstractClass, inject: unknown): InjectionPoint[] {
  return readSignature(findConstructor(target, inject)).map(({ point }) => point)
}

export function constructorParameterNames(target: AbstractClass): (string | undefined)[] {
  const parameters = readParameters(findConstructor(target, undefined).fn) ?? []
  return parameters.map(({ name, rest }) => (rest ? undefined : name))
}

/** The injected properties, inherited ones included. The nearest class decides for each. */
export function propertyPoints(target: AbstractClass): Map<string | symbol, InjectionPoint> {
  const points = new Map<string | symbol, InjectionPoint>()
  for (const owner of classChain(target).toReversed()) {
    const prototype = owner.prototype as object
    for (const use of ownAnnotations<object>(owner)) {
      const { member } = use
      if (member === undefined || use.index !== undefined || !isInjection(use.annotation)) continue
      const holder = use.static ? owner : prototype
      if (typeof Object.getOwnPropertyDescriptor(holder, member)?.value === 'function') continue
      const label = (): string => `property "${String(member)}"`
      const type = ownMetadata('design:type', prototype, member)
      const point = use.static
        ? problem('TENON_STATIC_INJECTION', 'Only instances are injected. Remove "static".', label)
        : fromAnnotation(use.value, type === undefined ? undefined : { type }, label)
      points.set(member, point)
    }
  }
  return points
}

/**
 * @param holder A prototype, or an object with methods of its own.
 * @returns `undefined` if it has no such method.
 */
export function methodParameters(
  holder: object,
  member: string,
): readonly MethodParameter[] | undefined {
  const fn: unknown = Reflect.get(holder, member)
  if (typeof fn !== 'function') return undefined
  let cached = methodCache.get(holder)
  if (!cached) methodCache.set(holder, (cached = new WeakMap()))
  if (!cached.has(fn)) cached.set(fn, readMethod(holder, member))
  return cached.get(fn)
}

export function noSuchMethod(member: string): Problem {
  const hint = `It has no method "${member}". Correct the name, or add the method.`
  return problem('TENON_UNKNOWN_METHOD', hint)
}

/** The nearest constructor that declares parameters. The `inject` lists above it do not apply. */
function findConstructor(target: AbstractClass, inject: unknown): Signature {
  let list = inject
  for (const owner of classChain(target)) {
    list ??= ownProperty(owner, 'inject')
    // Base classes such as EventEmitter take options, not services.
    if (isBuiltIn(owner) || (owner !== target && !sourceOf(owner).startsWith('class'))) break
    const types = ownMetadata('design:paramtypes', owner) as unknown[] | undefined
    if (hasOwnConstructor(owner, types)) return { fn: owner, owner, types, list }
  }
  return { fn: () => {}, owner: undefined, types: [], list }
}

function hasOwnConstructor(owner: AbstractClass, types: unknown[] | undefined): boolean {
  if (owner.length > 0) return true
  const source = sourceOf(owner)
  if (!/\bconstructor\s*\(/.test(source)) return Boolean(types?.length)
  // With no parent and its own `inject` list, the answer changes nothing: skip the slow parse.
  if (classChain(owner).length === 1 && ownProperty(owner, 'inject')) return true
  const parameters = readParameters(owner)
  // To initialize fields, compilers emit `constructor() { super(...arguments) }`.
  const forwards = /\bsuper\(\s*\.\.\./.test(source) && parameters?.every(({ rest }) => rest)
  return parameters !== undefined && !forwards
}

function readMethod(start: object, member: string): MethodParameter[] {
  let list: unknown
  for (const holder of prototypeChain(start)) {
    if (isWoven(holder)) continue
    const owner = (typeof holder === 'function' ? holder : holder.constructor) as
      AbstractClass | undefined
    const lists = owner && (ownProperty(owner, 'injectMethods') as object | undefined)
    list ??= lists && ownProperty(lists, member)
    if (!Object.hasOwn(holder, member)) continue
    const fn = Reflect.get(holder, member) as () => unknown
    const types = ownMetadata('design:paramtypes', holder, member) as unknown[] | undefined
    const signature = { fn, owner, member, types, list }
    return readSignature(signature).map((injection, index) => {
      const { name, hasDefault = false } = parameterAt(signature, index) ?? {}
      return { ...injection, name, hasDefault, type: types?.[index] }
    })
  }
  return []
}

function readSignature(signature: Signature): ParameterInjection[] {
  const { fn, types, list } = signature
  if (list !== undefined && !Array.isArray(list)) {
    const hint = `An inject list must be a list, but this is ${describeValue(list)}.`
    return [{ point: problem('TENON_INVALID_TOKEN', hint), explicit: true }]
  }
  // Parsing source is slow, so it is done only if there are no types and no list to count.
  const declared = types?.length ?? (list ? 0 : (readParameters(fn)?.length ?? 0))
  const length = Math.max(fn.length, declared, list?.length ?? 0)
  const all = Array.from({ length }, (_, index) => readParameter(signature, list ?? [], index))
  const mayBeRest = length > fn.length && !all.at(-1)?.explicit
  return mayBeRest && parameterAt(signature, length - 1)?.rest ? all.slice(0, -1) : all
}

function readParameter(signature: Signature, list: unknown[], index: number): ParameterInjection {
  const { fn, owner, member, types } = signature
  const label = (): string => {
    const name = parameterAt(signature, index)?.name
    return `parameter ${index + 1}${name === undefined ? '' : ` "${name}"`}`
  }
  const hasDefault = (): boolean =>
    index >= fn.length && parameterAt(signature, index)?.hasDefault === true
  if (index < list.length) {
    return { point: fromListEntry(list[index], label, hasDefault), explicit: true }
  }
  const use = (owner ? ownAnnotations<object>(owner) : []).find(
    (use) => use.member === member && use.index === index && isInjection(use.annotation),
  )
  const point = fromAnnotation(use?.value ?? {}, types && { type: types[index] }, label, hasDefault)
  if (use) return { point, explicit: true }
  return { point: point.kind === 'problem' && hasDefault() ? UNDEFINED : point, explicit: false }
}

/** A parameter as the source has it, or `undefined` if a decorator has wrapped the method. */
function parameterAt({ fn, types }: Signature, index: number): Parameter | undefined {
  const parameters = readParameters(fn) ?? []
  return parameters.length < (types?.length ?? 0) ? undefined : parameters[index]
}

function isInjection(annotation: unknown): boolean {
  return annotation === Inject || annotation === Value
}
