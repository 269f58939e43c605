import { classChain, type AbstractClass } from '@tenonjs/contracts'

const PRIVATE_ACCESS = /[\w$)\]]\??\.#[\p{ID_Start}_$]/u
const NATIVE = /\{\s*\[native code\]\s*\}\s*$/

const verdicts = new WeakMap<AbstractClass, boolean>()

/** Whether instances hold more than their properties show: `#private` or built-in state. */
export function hasHiddenState(type: AbstractClass): boolean {
  if (!verdicts.has(type)) verdicts.set(type, classChain(type).some(addsHiddenState))
  return verdicts.get(type)!
}

function addsHiddenState(type: AbstractClass): boolean {
  const source = Function.prototype.toString.call(type)
  if (!NATIVE.test(source)) return PRIVATE_ACCESS.test(source)
  return type !== Object && type !== Error && !(type.prototype instanceof Error)
}
