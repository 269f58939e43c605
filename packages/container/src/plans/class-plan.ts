import { classAnnotations, classChain, ownAnnotations } from '@tenonjs/contracts'
import type { AbstractClass, Scope } from '@tenonjs/contracts'
import { readParameters } from '@tenonjs/support'
import { Injectable } from '../annotations.js'
import { isBuiltIn, sourceOf } from './class-kind.js'
import { mistake, type Need } from './need.js'
import { annotatedNeed, isInjection, recorded, type Signature } from './parameter-needs.js'

/** The value of a static property that this very class declares. */
export function ownStatic(target: object, name: string): unknown {
  return Object.hasOwn(target, name) ? Reflect.get(target, name) : undefined
}

export function declaredScope(target: AbstractClass): Scope | undefined {
  return classChain(target)
    .flatMap((owner) => classAnnotations(owner, Injectable))
    .find((options) => options.scope)?.scope
}

/** The constructor that takes the arguments. What a parent says counts only up to that one. */
export function constructorOf(target: AbstractClass, inject: unknown): Signature {
  let listed = inject
  for (const owner of classChain(target)) {
    listed ??= ownStatic(owner, 'inject')
    // Bases such as EventEmitter take options, not services.
    if (isBuiltIn(owner) || (owner !== target && !sourceOf(owner).startsWith('class'))) break
    const types = recorded('design:paramtypes', owner) as unknown[] | undefined
    if (takesArguments(owner, types)) return { fn: owner, owner, types, listed }
  }
  return { fn: () => {}, owner: undefined, types: [], listed }
}

function takesArguments(owner: AbstractClass, types: unknown[] | undefined): boolean {
  if (owner.length > 0) return true
  const source = sourceOf(owner)
  if (!/\bconstructor\s*\(/.test(source)) return Boolean(types?.length)
  // With no parent and a list of its own, nothing hangs on a parse.
  if (classChain(owner).length === 1 && ownStatic(owner, 'inject')) return true
  const parameters = readParameters(owner)
  // Compilers write a constructor that only passes its arguments on, to set fields in.
  const forwards = /\bsuper\(\s*\.\.\./.test(source) && parameters?.every(({ rest }) => rest)
  return parameters !== undefined && !forwards
}

/** The injected properties, inherited ones included. The nearest class decides for each. */
export function propertyNeeds(target: AbstractClass): Map<string | symbol, Need> {
  const needs = new Map<string | symbol, Need>()
  for (const owner of classChain(target).toReversed()) {
    const prototype = owner.prototype as object
    for (const use of ownAnnotations<object>(owner)) {
      const { member } = use
      if (member === undefined || use.index !== undefined || !isInjection(use.annotation)) continue
      const holder = use.static ? owner : prototype
      if (typeof Object.getOwnPropertyDescriptor(holder, member)?.value === 'function') continue
      const site = (): string => `property "${String(member)}"`
      const type = recorded('design:type', prototype, member)
      const need = use.static
        ? mistake('TENON_STATIC_INJECTION', site, 'Only instances are injected. Remove "static".')
        : annotatedNeed(use.value, type === undefined ? undefined : [type], 0, site)
      needs.set(member, need)
    }
  }
  return needs
}
