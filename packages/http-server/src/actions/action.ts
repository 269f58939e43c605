import {
  TenonError,
  type AbstractClass,
  type DeclaredType,
  type ScannedClass,
  type ServiceContainer,
  type StandardSchemaV1,
  type WiringRoot,
} from '@tenonjs/contracts'
import type { HttpRequest } from '@tenonjs/http-message'
import type { MiddlewareEntry } from '@tenonjs/middleware'
import type { ModelClass, ModelResolvers } from './model-binding.js'

/** A route's handler, ready to call, and a description of it. Planning one builds no service. */
export interface Action {
  readonly run: (request: HttpRequest) => unknown
  /** Set if the handler is a controller's method, however the route names it. */
  readonly controller?: AbstractClass
  readonly method?: string
  /** One for each parameter of a method, or of a `withServices()` closure. */
  readonly arguments?: readonly Argument[]
  readonly classMiddleware?: readonly MiddlewareEntry[]
  readonly methodMiddleware?: readonly MiddlewareEntry[]
}

/** Where the value of a parameter comes from, and what checks it. */
export type ArgumentSource =
  | { readonly from: 'request' | 'service' | 'default' }
  | {
      readonly from: 'route'
      readonly placeholder: string
      readonly type?: DeclaredType
      readonly schema?: StandardSchemaV1
    }
  | {
      readonly from: 'model'
      readonly placeholder: string
      readonly model: ModelClass
      readonly column: string | undefined
    }
  | {
      readonly from: 'query' | 'body'
      /** A dot path; `undefined` for the whole query or body. */
      readonly field: string | undefined
      readonly type?: DeclaredType | 'list' | undefined
      readonly schema?: StandardSchemaV1
    }

/** How one parameter of an action is filled. */
export type Argument = ArgumentSource & {
  /** A promise that it returns is awaited, unless it is a service. */
  readonly read: (request: HttpRequest) => unknown
}

/** What is known about a parameter of an action. */
export interface ActionParameter {
  readonly name: string | undefined
  /** For messages: `parameter 1 "id" of UserController.show`. */
  readonly label: string
  /** From decorator metadata. */
  readonly type: unknown
  /** From the source, or else from decorator metadata. */
  readonly declared: DeclaredType | undefined
  /** Whether `tenon build` recorded the method's types. If so, a `string` always has `declared`. */
  readonly compiled?: boolean
}

/** The part of a container that routes use. */
export type RouteServices = Pick<
  ServiceContainer,
  'bindings' | 'get' | 'has' | 'parameters' | 'prepare' | 'problems' | 'resolver'
>

/** What planning one route's action reads, and where it puts what it finds. */
export interface ActionContext {
  readonly container: RouteServices
  /** Where the class of a `'Class@method'` handler is looked up. */
  readonly classes: readonly ScannedClass[]
  readonly models: ModelResolvers
  /** For messages: `GET /users/{id}`. */
  readonly route: string
  readonly placeholders: readonly string[]
  /** The services to check and prepare. */
  readonly roots: WiringRoot[]
  readonly problems: TenonError[]
  readonly warn: (message: string) => void
}

export function unboundParameter(
  label: string,
  route: string,
  reason: string,
  hint: string,
): TenonError {
  return new TenonError('TENON_UNBOUND_PARAMETER', `cannot fill ${label}, on ${route}`, {
    details: [reason],
    hint,
  })
}

// The cheapest checks go first, and no service is built for a request that fails one.
const READ_ORDER: Record<Argument['from'], number> = {
  request: 0,
  default: 0,
  route: 0,
  model: 1,
  query: 2,
  body: 2,
  service: 3,
}

/** Reads the arguments and calls `action`, with no promise unless one of them needs it. */
export function withArguments(
  list: readonly Argument[],
  action: (args: unknown[]) => unknown,
): Action['run'] {
  const steps = list
    .map(({ from, read }, index) => ({ from, read, index }))
    .toSorted((a, b) => READ_ORDER[a.from] - READ_ORDER[b.from])
  const blank = list.map((): unknown => undefined)
  const fill = (request: HttpRequest, args: unknown[], start: number): unknown => {
    for (let step = start; step < steps.length; step++) {
      const { from, read, index } = steps[step]!
      const value = read(request)
      if (value instanceof Promise && from !== 'service') return resume(value, request, args, step)
      args[index] = value
    }
    return action(args)
  }
  const resume = async (
    pending: Promise<unknown>,
    request: HttpRequest,
    args: unknown[],
    step: number,
  ): Promise<unknown> => {
    args[steps[step]!.index] = await pending
    return fill(request, args, step + 1)
  }
  return (request) => fill(request, blank.slice(), 0)
}
