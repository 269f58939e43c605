import type { AbstractClass } from './token.js'

/** A parameter's declared type: a primitive, or the members of an enum or a union of literals. */
export type DeclaredType = 'string' | 'number' | 'boolean' | 'bigint' | readonly (string | number)[]

/** What a class's TypeScript source says and its JavaScript does not. `tenon build` records it. */
export interface SourceFacts {
  readonly abstract?: boolean
  /** The methods that the class itself declares `private` or `protected`. */
  readonly hiddenMethods?: readonly string[]
  /** The parameter types of each instance method, by position. */
  readonly parameters?: () => Readonly<Record<string, readonly (DeclaredType | undefined)[]>>
  /** The methods as declared, before any decorator. Read them with `readMethodParameters`. */
  readonly methods?: readonly {
    readonly name: string
    readonly static: boolean
    readonly parameters: readonly {
      readonly name?: string
      readonly hasDefault: boolean
      readonly rest: boolean
    }[]
  }[]
}

// `tenon build` writes this same key into compiled files, which import nothing for it.
const FACTS = Symbol.for('tenon.source-facts')

/** The facts recorded for the class itself. They are not inherited. */
export function sourceFacts(target: AbstractClass): SourceFacts | undefined {
  return Object.getOwnPropertyDescriptor(target, FACTS)?.value as SourceFacts | undefined
}

/** Stops the container from autowiring a class: `abstract` itself is erased at run time. */
export function markAbstract(target: AbstractClass): void {
  const value: SourceFacts = { ...sourceFacts(target), abstract: true }
  Object.defineProperty(target, FACTS, { value, configurable: true })
}
