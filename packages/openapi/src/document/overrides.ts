import { createAnnotation, type Annotation } from '@tenonjs/contracts'
import { assertShape, isPlainObject, shape } from '@tenonjs/support'

/** Fields of an OpenAPI operation, which are merged over those that were found. `false` hides the route. */
export type OperationOverride = false | Readonly<Record<string, unknown>>

/** Overrides the description of a method's route, or of all of a controller's. */
export const OpenApi: Annotation<OperationOverride, [override: OperationOverride]> =
  createAnnotation('OpenApi', (override: OperationOverride) => {
    assertShape(
      shape.union(shape.oneOf(false), shape.record(shape.anything())),
      override ?? null,
      '@OpenApi argument',
    )
    return override
  })

/** Objects merge, `null` removes a key, and a list or a schema replaces the one before. */
export function override<T>(base: T, changes: unknown): T {
  if (!isPlainObject(base) || !isPlainObject(changes)) return changes as T
  const merged = new Map(Object.entries(base))
  for (const [key, value] of Object.entries(changes)) {
    if (value === null) merged.delete(key)
    else merged.set(key, key === 'schema' ? value : override(merged.get(key), value))
  }
  return Object.fromEntries(merged) as T
}
