import { existsSync } from 'node:fs'
import { Aspect, Inject, Injectable, Value } from '@tenonjs/container'
import {
  classAnnotations,
  classChain,
  ownAnnotations,
  sourceFacts,
  TenonError,
  type AbstractClass,
  type AnnotationKey,
  type Class,
  type ScannedClass,
} from '@tenonjs/contracts'
import { isClass } from '@tenonjs/support'
import { resolveLocation } from '../config/config-layer.js'
import type { ConfigRepository } from '../config/config-repository.js'
import type { AppModules } from './app-modules.js'

export const DEFAULT_SCAN_PATH = 'app'

/** Imports every module under `annotations.scan.paths` and collects the classes they export. */
export async function scanClasses(
  config: ConfigRepository,
  modules: AppModules,
): Promise<ScannedClass[]> {
  const found = new Map<Class<object>, string>()
  for (const { item, layer } of config.entries<string | URL>('annotations.scan.paths')) {
    const isDefault = item === DEFAULT_SCAN_PATH && layer.source === '@tenonjs/core'
    const path = isDefault ? modules.resolve(item) : resolveLocation(item, layer.root)
    if (!isDefault && !existsSync(path)) {
      throw new TenonError('TENON_INVALID_CONFIG', `the scan path ${path} does not exist`, {
        details: [`Set by ${layer.source}, in annotations.scan.paths.`],
      })
    }
    // One at a time, so that files which import each other always run in the same order.
    for (const file of modules.list(path)) {
      const isIndex = /[\\/]index\.[cm]?js$/.test(file)
      for (const value of Object.values(await modules.import(file))) {
        if (!isClass(value)) continue
        // A class belongs to its own file rather than to an index that exports it again.
        const replaces = !isIndex && /(^|\/)index\.\w+$/.test(found.get(value) ?? '')
        if (!found.has(value) || replaces) found.set(value, modules.name(file))
      }
    }
  }
  return [...found].map(([target, file]) => ({ target, file }))
}

interface MetadataReader {
  getOwnMetadata(key: string, target: object): unknown
}

const VALUE_TYPES = new Set<unknown>([String, Number, Boolean, BigInt, Date, Array])
const ERASED_TYPES = new Set<unknown>([Object, Function])

function concreteClasses(classes: readonly ScannedClass[]): Class<object>[] {
  return classes.map(({ target }) => target).filter((target) => !sourceFacts(target)?.abstract)
}

/** The concrete classes that have `@Injectable` themselves. */
export function injectableClasses(classes: readonly ScannedClass[]): Class<object>[] {
  return concreteClasses(classes).filter(
    (target) => classAnnotations(target, Injectable).length > 0,
  )
}

/** The concrete classes that have `@Aspect`, or inherit it from an abstract parent. */
export function aspectClasses(classes: readonly ScannedClass[]): Class<object>[] {
  return concreteClasses(classes).filter((target) => {
    const owner = annotatedClass(target, Aspect)
    return owner && (owner === target || sourceFacts(owner)?.abstract)
  })
}

/** The class itself, or its nearest parent, that has the annotation. */
export function annotatedClass(
  target: Class,
  annotation: AnnotationKey,
): AbstractClass | undefined {
  return classChain(target).find((owner) => classAnnotations(owner, annotation).length > 0)
}

/** The `@Injectable` classes to check even if nothing injects them. */
export function standaloneServices(classes: readonly ScannedClass[]): Class<object>[] {
  return injectableClasses(classes).filter((target) => !isForMake(target))
}

/** The parameter types that the compiler recorded for this very class's constructor. */
export function constructorTypes(target: Class): unknown[] {
  const metadata = Reflect as unknown as MetadataReader
  return (metadata.getOwnMetadata('design:paramtypes', target) ?? []) as unknown[]
}

/** Whether the constructor takes a value that only `make(target, params)` can give. */
function isForMake(target: Class<object>): boolean {
  const types = constructorTypes(target)
  const injected = [...ownAnnotations(target, Inject), ...ownAnnotations(target, Value)]
    .filter(({ member }) => member === undefined)
    .map(({ index }) => index)
  // An erased type is usually a mistake. Only on a transient class is it taken for an options object.
  const transient = classAnnotations(target, Injectable)[0]?.scope === 'transient'
  return types
    .slice(0, target.length)
    .some(
      (type, index) =>
        !injected.includes(index) &&
        (VALUE_TYPES.has(type) || (transient && ERASED_TYPES.has(type))),
    )
}
