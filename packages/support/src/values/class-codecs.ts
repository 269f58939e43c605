import { classChain, TenonError, type AbstractClass, type ErrorCode } from '@tenonjs/contracts'

/** How instances of a class are stored. Without `encode` and `decode`, their fields are. */
export interface ClassCodec<T extends object = object> {
  readonly class: AbstractClass<T>
  /** The name in stored entries, which lets the class be renamed. Default: the class's name. */
  readonly name?: string | undefined
  encode?(instance: T): unknown
  decode?(data: never): T
}

export type StorableClass = AbstractClass<object> | ClassCodec

/** How the error for a class that cannot be stored is worded. */
export interface StorageTerms {
  readonly code: ErrorCode
  /** As in "cannot cache the class". */
  readonly verb: string
}

type Refuse = (name: string, reason: string, hint: string) => TenonError

export interface Codec {
  readonly name: string
  /** Whether `encode` just lists the fields, so that an instance may refer back to itself. */
  readonly byFields: boolean
  encode(instance: object): unknown
  decode(data: unknown): object
}

/** Codecs by prototype. A subclass needs its own, or it would come back as its parent. */
export function classCodecs(
  classes: readonly StorableClass[],
  { code, verb }: StorageTerms,
): Map<object, Codec> {
  const invalid: Refuse = (name, reason, hint) =>
    new TenonError(code, `cannot ${verb} the class "${name}": ${reason}`, { hint })
  const codecs = new Map<object, Codec>()
  for (const entry of classes) {
    const spec: ClassCodec = typeof entry === 'function' ? { class: entry } : entry
    const prototype = spec.class.prototype as object
    const codec = toCodec(spec, prototype, invalid)
    codecs.delete(prototype)
    if ([...codecs.values()].some(({ name }) => name === codec.name)) {
      throw invalid(codec.name, 'another class has that name', 'Give one as { class, name }.')
    }
    codecs.set(prototype, codec)
  }
  return codecs
}

function toCodec(spec: ClassCodec, prototype: object, invalid: Refuse): Codec {
  const name = spec.name ?? spec.class.name
  if (!/^[\p{ID_Continue}$.:/@-]+$/u.test(name)) {
    throw invalid(name, 'its name is empty or has odd characters', 'Give it as { class, name }.')
  }
  if (spec.encode && spec.decode) {
    return {
      name,
      byFields: false,
      encode: (instance) => spec.encode!(instance),
      decode: (data) => spec.decode!(data as never),
    }
  }
  if (spec.encode || spec.decode || hasHiddenState(spec.class)) {
    throw invalid(
      name,
      'a class with #private or built-in state needs both "encode" and "decode"',
      'Give it as { class, encode: (instance) => data, decode: (data) => instance }.',
    )
  }
  if (prototype === Error.prototype || prototype instanceof Error) {
    const decode = (fields: unknown): Error => errorFrom(fields as ErrorField[], prototype)
    return { name, byFields: false, encode: errorFields, decode }
  }
  return {
    name,
    byFields: true,
    encode: (instance) => ({ ...instance }),
    decode: (fields) => Object.setPrototypeOf(fields, prototype) as object,
  }
}

const PRIVATE_ACCESS = /[\w$)\]]\??\.#[\p{ID_Start}_$]/u
const NATIVE = /\{\s*\[native code\]\s*\}\s*$/

const hiddenStateByClass = new WeakMap<AbstractClass, boolean>()

/** Whether instances hold more than their properties show: `#private` or built-in state. */
export function hasHiddenState(type: AbstractClass): boolean {
  if (!hiddenStateByClass.has(type))
    hiddenStateByClass.set(type, classChain(type).some(addsHiddenState))
  return hiddenStateByClass.get(type)!
}

function addsHiddenState(type: AbstractClass): boolean {
  const source = Function.prototype.toString.call(type)
  if (!NATIVE.test(source)) return PRIVATE_ACCESS.test(source)
  return type !== Object && type !== Error && !(type.prototype instanceof Error)
}

export type ErrorField = [name: string, value: unknown, enumerable: boolean]

/** All that an error holds: its message, stack and cause are not enumerable. */
export function errorFields(error: object): ErrorField[] {
  return Object.getOwnPropertyNames(error).map((name) => [
    name,
    Reflect.get(error, name),
    Object.prototype.propertyIsEnumerable.call(error, name),
  ])
}

/** A real error with these fields, made without running its class's constructor. */
export function errorFrom(fields: readonly ErrorField[], prototype: object): Error {
  const error = Object.setPrototypeOf(new Error(), prototype) as Error
  for (const [name, value, enumerable] of fields) {
    Object.defineProperty(error, name, { value, enumerable, writable: true, configurable: true })
  }
  return error
}
