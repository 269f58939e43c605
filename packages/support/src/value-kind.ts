/** Whether a value is an object literal, not a list or a class's instance. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  if (prototype !== null && prototype !== Object.prototype) return false
  return !(Symbol.toStringTag in value)
}

/** Whether a function is a class, or a constructor function with methods. */
export function isClass(value: unknown): value is new (...args: never[]) => object {
  if (typeof value !== 'function') return false
  const prototype = Object.getOwnPropertyDescriptor(value, 'prototype')
  if (!prototype?.value) return false
  return !prototype.writable || Object.getOwnPropertyNames(prototype.value).length > 1
}

export function isPromiseLike(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function'
}
