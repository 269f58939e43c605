import { assertShape, shape } from '@tenonjs/support'
import { hasRelation, valuesOf } from './model-state.js'
import type { AnyModel, Related, RelationName } from './types.js'

/** Turns a value into what an API sends. Call it for the bare shape. */
export interface Resource<Value, Json, Context extends unknown[]> {
  (value: Value, ...context: Context): Json
  /** `{ data }`. Spread it to add metadata: `{ ...Posts.one(post), meta }`. */
  one(value: Value, ...context: Context): { data: Json }
  /** `{ data }` for a list. A page keeps its `meta` and `links`. */
  many(values: readonly Value[], ...context: Context): { data: Json[] }
  many<Page extends { readonly data: readonly Value[] }>(
    page: Page,
    ...context: Context
  ): Omit<Page, 'data'> & { data: Json[] }
}

/**
 * Makes a resource from a function. JSON leaves out a field that is `undefined`.
 *
 * @example const UserResource = resource((user: User) => ({ id: user.id, name: user.name }))
 */
export function resource<Value, Json, Context extends unknown[] = []>(
  toJson: (value: Value, ...context: Context) => Json,
): Resource<Value, Json, Context> {
  assertShape(shape.function(), toJson, 'resource')
  const call = (value: Value, ...context: Context): Json => toJson(value, ...context)
  return Object.assign(call, {
    one: (value: Value, ...context: Context) => ({ data: toJson(value, ...context) }),
    many(given: readonly Value[] | { readonly data: readonly Value[] }, ...context: Context) {
      const page = 'data' in given ? given : { data: given }
      return { ...page, data: page.data.map((value) => toJson(value, ...context)) }
    },
  }) as Resource<Value, Json, Context>
}

type Mapped<Value, Json> = Value extends readonly unknown[]
  ? Json[]
  : Value extends null
    ? null
    : Json

/** A relation as `toJson` shapes it, item by item, or `undefined` if it was not loaded. */
export function whenLoaded<M extends AnyModel, Name extends RelationName<M>, Json>(
  model: M,
  name: Name,
  toJson: (related: Related<M, Name>) => Json,
): Mapped<M[Name], Json> | undefined {
  if (!hasRelation(model, name)) return undefined
  const value = valuesOf(model)[name] as Related<M, Name> | Related<M, Name>[] | null
  return (Array.isArray(value) ? value.map((one) => toJson(one)) : value && toJson(value)) as never
}
