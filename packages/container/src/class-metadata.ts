import { classAnnotations, classChain, ownAnnotations } from '@tenonjs/contracts'
import type { AbstractClass, Scope } from '@tenonjs/contracts'
import {
  describeValue,
  readMethodParameters,
  readParameters,
  type Parameter,
} from '@tenonjs/support'
import { Inject, Injectable, Value } from './annotations.js'
import { isWoven } from './aspects/weave.js'
import { problem, type Problem } from './errors.js'
import { fromAnnotation, fromListEntry, UNDEFINED, type InjectionPoint } from './injection-point.js'
import { isBuiltIn, ownMetadata, ownProperty, prototypeChain, sourceOf } from './reflection.js'

/** Everything that is known about the parameters of a constructor or a method. */
interface Signature {
  readonly fn: { readonly length: number }
  /** The class that declares it. */
  readonly owner: AbstractClass | undefined
  /** The method's name; absent for a constructor. */
  readonly member?: string
  readonly types: readonly unknown[] | undefined
  /** An `inject` list as the user wrote it, not yet checked. */
  readonly list: unknown
  /** A method's parameters as they were declared, if that is known even under a wrapper. */
  readonly declared?: readonly Parameter[] | undefined
  /** The parent class's method that this one overrides. */
  readonly overrides?: Signature | undefined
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

/** The nearest constructor that declares parameters. Its parents' `inject` lists do not apply. */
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
  // A class with no parent uses its own `inject` list either way, so skip the slow parse.
  if (classChain(owner).length === 1 && ownProperty(owner, 'inject')) return true
  const parameters = readParameters(owner)
  // To initialize fields, compilers emit `constructor() { super(...arguments) }`.
  const forwards = /\bsuper\(\s*\.\.\./.test(source) && parameters?.every(({ rest }) => rest)
  return parameters !== undefined && !forwards
}

function readMethod(holder: object, member: string): MethodParameter[] {
  const signature = findMethod(
    prototypeChain(holder).filter((one) => !isWoven(one)),
    member,
  )
  if (!signature) return []
  return readSignature(signature).map((injection, index) => {
    const { name, hasDefault = false } = parameterAt(signature, index) ?? {}
    return { ...injection, name, hasDefault, type: typeAt(signature, index)?.type }
  })
}

/** The nearest declaration of a method in a prototype chain, linked to those that it overrides. */
function findMethod(chain: readonly object[], member: string): Signature | undefined {
  let list: unknown
  for (const [depth, holder] of chain.entries()) {
    const owner = (typeof holder === 'function' ? holder : holder.constructor) as
      AbstractClass | undefined
    const lists = owner && (ownProperty(owner, 'injectMethods') as object | undefined)
    list ??= lists && ownProperty(lists, member)
    if (!Object.hasOwn(holder, member)) continue
    const fn: unknown = Reflect.get(holder, member)
    if (typeof fn !== 'function') return undefined
    const types = ownMetadata('design:paramtypes', holder, member) as unknown[] | undefined
    const overrides = findMethod(chain.slice(depth + 1), member)
    const own = readMethodParameters(holder, member)
    // An override that takes `(...args)` passes them on, so the parent's parameters apply.
    const forwards = own === undefined || own[0]?.rest === true
    const declared = (forwards ? overrides?.declared : undefined) ?? own
    const ownTypes = own?.[0]?.rest && overrides ? undefined : types
    return { fn, owner, member, types: ownTypes, list, declared, overrides }
  }
  return undefined
}

function readSignature(signature: Signature): ParameterInjection[] {
  const { fn, types, list, declared } = signature
  if (list !== undefined && !Array.isArray(list)) {
    const hint = `An inject list must be a list, but this is ${describeValue(list)}.`
    return [{ point: problem('TENON_INVALID_TOKEN', hint), explicit: true }]
  }
  // Parsing source is slow, so it is done only if there are no types and no list to count.
  const counted = types?.length ?? (list || declared ? 0 : (readParameters(fn)?.length ?? 0))
  const required = declared ? 0 : fn.length
  const length = Math.max(required, declared?.length ?? 0, counted, list?.length ?? 0)
  const all = Array.from({ length }, (_, index) => readParameter(signature, index))
  const mayBeRest = length > required && !all.at(-1)?.explicit
  return mayBeRest && parameterAt(signature, length - 1)?.rest ? all.slice(0, -1) : all
}

function readParameter(signature: Signature, index: number): ParameterInjection {
  const label = (): string => {
    const name = parameterAt(signature, index)?.name
    return `parameter ${index + 1}${name === undefined ? '' : ` "${name}"`}`
  }
  // `length` counts the parameters before the first default, which saves a constructor's parse.
  const mayHaveDefault = signature.declared !== undefined || index >= signature.fn.length
  const hasDefault = (): boolean =>
    mayHaveDefault && parameterAt(signature, index)?.hasDefault === true
  const type = typeAt(signature, index)

  // An override inherits what its parent says of a parameter, unless it changes the type or
  // annotates the parameter in any way itself.
  for (let from: Signature | undefined = signature; from; from = from.overrides) {
    const { owner, member, list } = from
    const typeThere = typeAt(from, index)
    if (typeThere && typeThere.type !== type?.type) break
    if (Array.isArray(list) && index < list.length) {
      return { point: fromListEntry(list[index], label, hasDefault), explicit: true }
    }
    const uses = (owner ? ownAnnotations<object>(owner) : []).filter(
      (use) => use.member === member && use.index === index,
    )
    const use = uses.find(({ annotation }) => isInjection(annotation))
    if (use) return { point: fromAnnotation(use.value, type, label, hasDefault), explicit: true }
    if (uses.length > 0) break
  }
  const point = fromAnnotation({}, type, label, hasDefault)
  return { point: point.kind === 'problem' && hasDefault() ? UNDEFINED : point, explicit: false }
}

/** A parameter's recorded type. An override with no decorator has none, and takes its parent's. */
function typeAt({ types, overrides }: Signature, index: number): { type: unknown } | undefined {
  if (types && index < types.length) return { type: types[index] }
  return overrides && typeAt(overrides, index)
}

/** A parameter as it was declared, or `undefined` if a wrapper hides that. */
function parameterAt({ fn, types, declared }: Signature, index: number): Parameter | undefined {
  if (declared) return declared[index]
  const parameters = readParameters(fn) ?? []
  return parameters.length < (types?.length ?? 0) ? undefined : parameters[index]
}

function isInjection(annotation: unknown): boolean {
  return annotation === Inject || annotation === Value
}
