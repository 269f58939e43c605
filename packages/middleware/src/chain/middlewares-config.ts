import { isPlainObject, shape, type Shape } from '@tenonjs/support'
import type { MiddlewareEntry } from './middleware-entry.js'

/** The `middlewares` config section. */
export interface MiddlewaresConfig {
  /** By server name: what runs for every request, whether or not it has a route. */
  readonly global?: Readonly<Record<string, readonly MiddlewareEntry[]>>
  readonly aliases?: Readonly<Record<string, MiddlewareEntry>>
  readonly groups?: Readonly<Record<string, readonly MiddlewareEntry[]>>
}

/** Whether a value is meant as `{ use }`. Any other object is meant as a middleware itself. */
export function isUse(value: unknown): boolean {
  return isPlainObject(value) && !('process' in value)
}

const target = shape.custom(
  'a function, a class, an alias or a group',
  (value) =>
    typeof value === 'string' ||
    typeof value === 'function' ||
    typeof (value as { process?: unknown } | null | undefined)?.process === 'function',
)

export const entryShape: Shape = shape.union(
  target,
  shape.object(
    { use: target, priority: shape.number(), parameters: shape.list(shape.anything()) },
    ['use'],
  ),
)

const lists = shape.record(shape.list(entryShape))

export const middlewaresShape: Shape = shape.object({
  global: lists,
  aliases: shape.record(entryShape),
  groups: lists,
})
