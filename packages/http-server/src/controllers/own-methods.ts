import type { AbstractClass } from '@tenonjs/contracts'

/** The instance methods that this very class declares: no accessors, and no constructor. */
export function ownMethods(target: AbstractClass): string[] {
  const prototype = target.prototype as object
  return Object.getOwnPropertyNames(prototype).filter(
    (name) =>
      name !== 'constructor' &&
      typeof Object.getOwnPropertyDescriptor(prototype, name)!.value === 'function',
  )
}
