import type { AbstractClass } from '@tenonjs/contracts'
import { isWoven } from '../aspects/weave.js'
import { prototypeChain } from './class-kind.js'
import { ownStatic } from './class-plan.js'
import { mistake, type Mistake } from './need.js'
import { parameterAt, parameterNeeds, recorded, type ParameterNeed } from './parameter-needs.js'

export interface MethodParameter extends ParameterNeed {
  readonly name: string | undefined
  readonly type: unknown
  readonly hasDefault: boolean
}

const plans = new WeakMap<object, WeakMap<object, readonly MethodParameter[]>>()

/**
 * The parameters of a method of `start`, which is a prototype or an object with its own methods.
 * @returns `undefined` if there is no such method.
 */
export function methodPlan(start: object, member: string): readonly MethodParameter[] | undefined {
  const fn: unknown = Reflect.get(start, member)
  if (typeof fn !== 'function') return undefined
  let known = plans.get(start)
  if (!known) plans.set(start, (known = new WeakMap()))
  if (!known.has(fn)) known.set(fn, readMethod(start, member))
  return known.get(fn)
}

function readMethod(start: object, member: string): MethodParameter[] {
  let listed: unknown
  for (const holder of prototypeChain(start)) {
    if (isWoven(holder)) continue
    const owner = (typeof holder === 'function' ? holder : holder.constructor) as
      AbstractClass | undefined
    const lists = owner && (ownStatic(owner, 'injectMethods') as object | undefined)
    listed ??= lists && ownStatic(lists, member)
    if (!Object.hasOwn(holder, member)) continue
    const fn = Reflect.get(holder, member) as () => unknown
    const types = recorded('design:paramtypes', holder, member) as unknown[] | undefined
    const signature = { fn, owner, member, types, listed }
    return parameterNeeds(signature).map((need, index) => {
      const { name, hasDefault = false } = parameterAt(signature, index) ?? {}
      return { ...need, name, hasDefault, type: types?.[index] }
    })
  }
  return []
}

export function noSuchMethod(member: string): Mistake {
  const hint = `It has no method "${member}". Correct the name, or add the method.`
  return mistake('TENON_UNKNOWN_METHOD', undefined, hint)
}
