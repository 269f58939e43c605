import { TenonError, type AbstractClass, type Class } from '@tenonjs/contracts'
import type { HttpRequest } from '@tenonjs/http-message'
import { describeValue, isClass } from '@tenonjs/support'

export type ModelClass<Model = object> = AbstractClass<Model>

/** How a route asks for a model. */
export interface RouteBinding {
  /** The column that the route names; `undefined` means the model's key. */
  readonly column: string | undefined
  readonly request: HttpRequest
}

/** Finds a model for a route. Register it with `router.model()`; the container builds it. */
export interface ModelResolver<Model = object> {
  /** `null` or `undefined` answers 404. */
  resolveRouteBinding(
    value: string,
    binding: RouteBinding,
  ): Model | null | undefined | PromiseLike<Model | null | undefined>
}

export type ModelResolvers = ReadonlyMap<unknown, Class<ModelResolver<unknown>>>

const hasResolveMethod = (value: unknown): boolean =>
  typeof (value as Partial<ModelResolver> | undefined)?.resolveRouteBinding === 'function'

export function isModel(type: unknown, models: ModelResolvers): type is ModelClass {
  return models.has(type) || hasResolveMethod(type)
}

export function assertResolver(model: unknown, resolver: unknown): void {
  if (isClass(model) && isClass(resolver) && hasResolveMethod(resolver.prototype)) return
  const summary = `${describeValue(resolver)} cannot resolve ${describeValue(model)}`
  throw new TenonError('TENON_INVALID_MODEL_RESOLVER', summary, {
    hint: 'Give the model class, then a class with a resolveRouteBinding(value) method.',
  })
}
