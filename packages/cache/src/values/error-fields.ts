export type ErrorField = [name: string, value: unknown, enumerable: boolean]

/** All that an error holds: its message, stack and cause are not enumerable. */
export function errorFields(error: object): ErrorField[] {
  return Object.getOwnPropertyNames(error).map((name) => [
    name,
    Reflect.get(error, name),
    Object.prototype.propertyIsEnumerable.call(error, name),
  ])
}

/** A real error with these fields, made without running its class's constructor. */
export function errorFrom(fields: readonly ErrorField[], prototype: object): Error {
  const error = Object.setPrototypeOf(new Error(), prototype) as Error
  for (const [name, value, enumerable] of fields) {
    Object.defineProperty(error, name, { value, enumerable, writable: true, configurable: true })
  }
  return error
}
