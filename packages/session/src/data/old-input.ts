import { isPlainObject } from '@tenonjs/support'
import { isObject } from './values.js'

const INTERNAL_FIELD = /^(?:_token|_method|__proto__)$/i
const PASSWORD_FIELD =
  /pass_?(?:word|wd|phrase|code)|pwd|^(?:(?:new|old|current|confirm)[_-]?)?pass$/i

/**
 * A form's fields without what must not be stored: passwords, the CSRF token and uploads.
 * @param except More field names to leave out, at any depth.
 * @param omitted Receives the values that were left out by name.
 */
export function oldInputOf(
  fields: object,
  except: readonly string[] = [],
  omitted: unknown[] = [],
): Record<string, unknown> {
  const clean = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.filter(isField).map(clean)
    return isPlainObject(value) ? oldInputOf(value, except, omitted) : value
  }
  const kept: Record<string, unknown> = {}
  for (const [name, value] of Object.entries(fields)) {
    if (INTERNAL_FIELD.test(name) || PASSWORD_FIELD.test(name) || except.includes(name))
      omitted.push(value)
    else if (isField(value)) kept[name] = clean(value)
  }
  return kept
}

const isField = (value: unknown): boolean =>
  !isObject(value) || isPlainObject(value) || Array.isArray(value) || value instanceof Date
