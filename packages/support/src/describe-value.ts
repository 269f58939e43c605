import { isClass, isPlainObject } from './value-kind.js'

const MAX_TEXT = 60

/** A short phrase for a value in an error message: `the number 5`, `a list`, `"text"`. */
export function describeValue(value: unknown): string {
  switch (typeof value) {
    case 'string':
      return JSON.stringify(value.length > MAX_TEXT ? `${value.slice(0, MAX_TEXT)}…` : value)
    case 'number':
    case 'bigint':
      return `the number ${value}`
    case 'function':
      return isClass(value) ? `the class ${value.name}` : 'a function'
    case 'object':
      if (value === null) return 'null'
      if (Array.isArray(value)) return 'a list'
      if (isPlainObject(value)) return 'an object'
      return `an instance of ${value.constructor?.name ?? 'an unnamed class'}`
    default:
      return String(value as boolean | symbol | undefined)
  }
}
