import type { AbstractClass } from '@tenonjs/contracts'
import { assertShape, describeValue, shape, type Shape } from '@tenonjs/support'
import { IMPORT_HINT, invalidRoute } from './invalid-route.js'
import { joinPatterns } from './patterns/join-patterns.js'
import type { GroupOptions, RouteOptions } from './route.js'

export const routeOptionKeys: Readonly<Record<string, Shape>> = {
  name: shape.string(),
  middleware: shape.list(shape.anything()),
  meta: shape.record(shape.anything()),
}
const routeOptions = shape.object(routeOptionKeys)
const groupOptions = shape.object({ ...routeOptionKeys, controller: shape.class() })

/** What the enclosing groups add to a route. */
export interface RouteScope<Middleware> {
  readonly path: string
  readonly name: string
  readonly middleware: readonly Middleware[]
  readonly meta: Readonly<Record<string, unknown>>
  readonly controller: AbstractClass | undefined
}

export const ROOT_SCOPE: RouteScope<never> = {
  path: '',
  name: '',
  middleware: [],
  meta: {},
  controller: undefined,
}

export function groupScope<M>(
  outer: RouteScope<M>,
  prefix: string,
  options: GroupOptions<M>,
): RouteScope<M> {
  return nest(outer, prefix, options, groupOptions, 'group')
}

export function routeScope<M>(
  outer: RouteScope<M>,
  path: string,
  options: RouteOptions<M>,
): RouteScope<M> {
  return nest(outer, path, options, routeOptions, 'route')
}

function nest<M>(
  outer: RouteScope<M>,
  pattern: string,
  options: GroupOptions<M>,
  expected: Shape,
  kind: string,
): RouteScope<M> {
  if (typeof pattern !== 'string') {
    throw invalidRoute(
      `a ${kind}'s path is ${describeValue(pattern)}`,
      "Give the path first, as text: '/users/{id}'.",
    )
  }
  const path = joinPatterns(outer.path, pattern)
  assertShape(expected, options, `options for the ${kind} ${path}`)
  return {
    path,
    name: outer.name + (options.name ?? ''),
    middleware: [...outer.middleware, ...(options.middleware ?? [])],
    meta: { ...outer.meta, ...options.meta },
    controller: options.controller ?? outer.controller,
  }
}

/** Turns a bare method name into `[Controller, name]` where a group has a default controller. */
export function handlerIn({ path, controller }: RouteScope<unknown>, handler: unknown): unknown {
  if (handler == null) {
    throw invalidRoute(`the route ${path} has no handler`, `Give one. ${IMPORT_HINT}`)
  }
  const isMethodName = typeof handler === 'string' && !/@|::/.test(handler)
  return controller && isMethodName ? [controller, handler] : handler
}
