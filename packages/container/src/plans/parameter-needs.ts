import { ownAnnotations, type AbstractClass } from '@tenonjs/contracts'
import { describeValue, readParameters, type Parameter } from '@tenonjs/support'
import { Inject, Value } from '../annotations.js'
import { listedNeed, missingMetadata, mistake, NOTHING, typedNeed, type Need } from './need.js'

/** Everything that says what a constructor or a method takes. */
export interface Signature {
  readonly fn: { readonly length: number }
  /** The class that declares it, with the member unless it is the constructor. */
  readonly owner: AbstractClass | undefined
  readonly member?: string
  readonly types: readonly unknown[] | undefined
  /** An `inject` list, as the user wrote it. */
  readonly listed: unknown
}

export interface ParameterNeed {
  readonly need: Need
  readonly explicit: boolean
}

interface MetadataReader {
  getOwnMetadata(key: string, target: object, member?: string | symbol): unknown
}

export function recorded(key: string, target: object, member?: string | symbol): unknown {
  return (Reflect as unknown as MetadataReader).getOwnMetadata(key, target, member)
}

export function parameterNeeds(signature: Signature): ParameterNeed[] {
  const { fn, types, listed } = signature
  if (listed !== undefined && !Array.isArray(listed)) {
    const hint = `An inject list must be a list, but this is ${describeValue(listed)}.`
    return [{ need: mistake('TENON_INVALID_TOKEN', undefined, hint), explicit: true }]
  }
  // Parsing source is slow, so it is done only where `length` and the metadata say too little.
  const declared = types?.length ?? (listed ? 0 : (readParameters(fn)?.length ?? 0))
  const length = Math.max(fn.length, declared, listed?.length ?? 0)
  const needs = Array.from({ length }, (_, index) => needAt(signature, listed ?? [], index))
  const mayBeRest = length > fn.length && !needs.at(-1)?.explicit
  return mayBeRest && parameterAt(signature, length - 1)?.rest ? needs.slice(0, -1) : needs
}

/** A parameter as the source has it, unless a decorator has put a wrapper in the method's place. */
export function parameterAt({ fn, types }: Signature, index: number): Parameter | undefined {
  const parameters = readParameters(fn) ?? []
  return parameters.length < (types?.length ?? 0) ? undefined : parameters[index]
}

function needAt(signature: Signature, listed: readonly unknown[], index: number): ParameterNeed {
  const { fn, owner, member, types } = signature
  const site = (): string => {
    const name = parameterAt(signature, index)?.name
    return `parameter ${index + 1}${name === undefined ? '' : ` "${name}"`}`
  }
  const hasDefault = (): boolean =>
    index >= fn.length && parameterAt(signature, index)?.hasDefault === true
  if (index < listed.length) {
    return { need: listedNeed(listed[index], site, hasDefault), explicit: true }
  }

  const use = (owner ? ownAnnotations<object>(owner) : []).find(
    (use) => use.member === member && use.index === index && isInjection(use.annotation),
  )
  if (use) return { need: annotatedNeed(use.value, types, index, site, hasDefault), explicit: true }
  const optional = hasDefault()
  if (!types) return { need: optional ? NOTHING : missingMetadata(site), explicit: false }
  const need = typedNeed(types[index], site, { required: !optional })
  return { need: optional && need.kind === 'mistake' ? NOTHING : need, explicit: false }
}

export function isInjection(annotation: unknown): boolean {
  return annotation === Inject || annotation === Value
}

/** The need that the value of an `@Inject` or a `@Value` stands for. */
export function annotatedNeed(
  value: object,
  types: readonly unknown[] | undefined,
  index: number,
  site: () => string,
  hasDefault?: () => boolean,
): Need {
  if ('token' in value || 'config' in value) return listedNeed(value, site, hasDefault)
  return types
    ? typedNeed(types[index], site, { required: !hasDefault?.(), ...value })
    : missingMetadata(site)
}
