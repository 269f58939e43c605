import { Inject, Injectable, Value } from '@tenonjs/container'
import {
  classAnnotations,
  ownAnnotations,
  sourceFacts,
  type AnnotationKey,
  type Class,
  type ScannedClass,
} from '@tenonjs/contracts'

interface MetadataReader {
  getOwnMetadata(key: string, target: object): unknown
}

const VALUE_TYPES = new Set<unknown>([String, Number, Boolean, BigInt, Date, Array])
const ERASED_TYPES = new Set<unknown>([Object, Function])

/** The scanned classes that carry an annotation and can be built. */
export function annotated(
  classes: readonly ScannedClass[],
  annotation: AnnotationKey,
): Class<object>[] {
  return classes
    .map(({ target }) => target)
    .filter(
      (target) => classAnnotations(target, annotation).length > 0 && !sourceFacts(target)?.abstract,
    )
}

/** The `@Injectable` classes to check even if nothing injects them. */
export function standaloneServices(classes: readonly ScannedClass[]): Class<object>[] {
  return annotated(classes, Injectable).filter((target) => !isForMake(target))
}

/** Whether the constructor takes a value that only `make(target, params)` can give. */
function isForMake(target: Class<object>): boolean {
  const types = ((Reflect as unknown as MetadataReader).getOwnMetadata(
    'design:paramtypes',
    target,
  ) ?? []) as unknown[]
  const injected = [...ownAnnotations(target, Inject), ...ownAnnotations(target, Value)]
    .filter(({ member }) => member === undefined)
    .map(({ index }) => index)
  // On a shared class, a type that was erased is a mistake far more often than an options object.
  const transient = classAnnotations(target, Injectable)[0]?.scope === 'transient'
  return types
    .slice(0, target.length)
    .some(
      (type, index) =>
        !injected.includes(index) &&
        (VALUE_TYPES.has(type) || (transient && ERASED_TYPES.has(type))),
    )
}
