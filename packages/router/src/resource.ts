import { assertShape, shape } from '@tenonjs/support'
import { routeOptionKeys } from './route-scope.js'
import type { RouteOptions } from './route.js'

const ACTIONS = {
  index: [['GET'], ''],
  create: [['GET'], '/create'],
  store: [['POST'], ''],
  show: [['GET'], '/{}'],
  edit: [['GET'], '/{}/edit'],
  update: [['PUT', 'PATCH'], '/{}'],
  destroy: [['DELETE'], '/{}'],
} as const

export type ResourceAction = keyof typeof ACTIONS

export interface ResourceOptions<Middleware = unknown> extends Omit<
  RouteOptions<Middleware>,
  'status'
> {
  /** Routes are named `<name>.index` and so on. By default, the path's fixed segments with dots. */
  readonly name?: string | undefined
  readonly only?: readonly ResourceAction[] | undefined
  readonly except?: readonly ResourceAction[] | undefined
  /** What goes between the placeholder's braces. Default `'id'`. */
  readonly parameter?: string | undefined
}

interface ResourceRoute {
  readonly action: ResourceAction
  readonly methods: readonly string[]
  readonly path: string
  readonly name: string
}

const actionNames = Object.keys(ACTIONS) as ResourceAction[]
const actionList = shape.list(shape.oneOf(...actionNames))
const resourceOptions = shape.object({
  ...routeOptionKeys,
  only: actionList,
  except: actionList,
  parameter: shape.string(),
})

/** The routes of a resource, with paths relative to its own. */
export function resourceRoutes(path: string, options: ResourceOptions): ResourceRoute[] {
  assertShape(resourceOptions, options, `options for the resource ${path}`)
  const { only = actionNames, except = [], parameter = 'id' } = options
  const fixedSegments = path.split('/').filter((segment) => /^[^{}:]+$/.test(segment))
  const base = options.name ?? fixedSegments.join('.')
  return actionNames
    .filter((action) => only.includes(action) && !except.includes(action))
    .map((action) => ({
      action,
      methods: ACTIONS[action][0],
      path: ACTIONS[action][1].replace('{}', () => `{${parameter}}`),
      name: base === '' ? action : `${base}.${action}`,
    }))
}
