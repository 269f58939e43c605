import { isPlainObject } from '@tenonjs/support'
import { isObject } from './values.js'

const PRIVATE_FIELD = /^(_token|_method|__proto__)$|password/i

/** A form's fields without what must not be stored: passwords, the CSRF token and uploads. */
export function oldInputOf(fields: object): Record<string, unknown> {
  const kept = Object.entries(fields).filter(([name]) => !PRIVATE_FIELD.test(name))
  return Object.fromEntries(
    kept.filter(([, value]) => isField(value)).map(([name, value]) => [name, clean(value)]),
  )
}

const isField = (value: unknown): boolean =>
  !isObject(value) || isPlainObject(value) || Array.isArray(value) || value instanceof Date

function clean(value: unknown): unknown {
  if (Array.isArray(value)) return value.filter(isField).map(clean)
  return isPlainObject(value) ? oldInputOf(value) : value
}
