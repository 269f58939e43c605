import { TenonError, type AbstractClass, type Class } from '@tenonjs/contracts'
import { HttpError, type HttpRequest } from '@tenonjs/http-message'
import { describeValue, isClass, isPromiseLike } from '@tenonjs/support'
import type { ActionContext } from './action.js'
import type { Argument } from './argument.js'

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

const resolves = (holder: unknown): boolean =>
  typeof (holder as Partial<ModelResolver> | undefined)?.resolveRouteBinding === 'function'

export function isModel(type: unknown, models: ModelResolvers): type is ModelClass {
  return models.has(type) || resolves(type)
}

export function assertResolver(model: unknown, resolver: unknown): void {
  if (isClass(model) && isClass(resolver) && resolves(resolver.prototype)) return
  const summary = `${describeValue(resolver)} cannot resolve ${describeValue(model)}`
  throw new TenonError('TENON_INVALID_MODEL_RESOLVER', summary, {
    hint: 'Give the model class, then a class with a resolveRouteBinding(value) method.',
  })
}

export function modelArgument(
  model: ModelClass,
  placeholder: string,
  column: string | undefined,
  { container, models, roots }: ActionContext,
): Argument {
  const registered = models.get(model)
  if (registered) roots.push(registered)
  const resolver: () => ModelResolver<unknown> = registered
    ? container.resolver(registered)
    : () => model as never
  const read = (request: HttpRequest): unknown => {
    const value = request.params[placeholder]
    if (value === undefined) return undefined
    const result = resolver().resolveRouteBinding(value, { column, request })
    return isPromiseLike(result) ? Promise.resolve(result).then(required) : required(result)
  }
  return { kind: 'model', read }
}

function required(model: unknown): unknown {
  if (model != null && model !== false) return model
  throw new HttpError(404, undefined, { code: 'TENON_MODEL_NOT_FOUND' })
}
