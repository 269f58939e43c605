import { TenonError } from '@tenonjs/contracts'
import { isObject } from './values.js'

export function refuseLateChange(): never {
  throw new TenonError('TENON_SESSION_CLOSED', 'cannot change the session: it has been saved', {
    hint: 'Change it before returning the response, not in a streamed body or a later callback.',
  })
}

const refusing = (methods: string[]): PropertyDescriptorMap =>
  Object.fromEntries(methods.map((name) => [name, { value: refuseLateChange }]))

// Freezing does not stop these.
const COLLECTION_METHODS = refusing(['add', 'set', 'delete', 'clear'])
const DATE_METHODS = refusing(
  Object.getOwnPropertyNames(Date.prototype).filter((name) => name.startsWith('set')),
)

/** Adds `value` and every object inside it to `found`. */
export function collectObjects(value: unknown, found: Set<object>): Set<object> {
  if (!isObject(value)) return found
  found.add(value)
  const items = value instanceof Map || value instanceof Set ? value : Object.values(value)
  for (const item of items) collectObjects(item, found)
  return found
}

/** Makes each object throw when it is changed. */
export function seal(objects: Iterable<object>): void {
  for (const object of objects) {
    if (Object.isFrozen(object)) continue
    if (object instanceof Date) Object.defineProperties(object, DATE_METHODS)
    if (object instanceof Map || object instanceof Set) {
      Object.defineProperties(object, COLLECTION_METHODS)
    }
    Object.freeze(object)
  }
}
