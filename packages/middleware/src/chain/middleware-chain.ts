import {
  classChain,
  TenonError,
  WiringError,
  type AbstractClass,
  type Class,
  type ServiceContainer,
} from '@tenonjs/contracts'
import type { HttpRequest, HttpResponse } from '@tenonjs/http-message'
import { isClass } from '@tenonjs/support'
import type { EntryResolver, ResolvedMiddleware } from './entry-resolver.js'
import { handlerLayer, middlewareLayer, rejectResult, type Process } from './layers.js'

/** The middleware of one route, in running order. `MiddlewareRegistry.chain` makes it. */
export interface MiddlewareChain {
  /** Outermost first, as listings show them. */
  readonly names: readonly string[]
  /** Outermost first: each function, class or object, and the arguments that follow its `next`. */
  readonly layers: readonly { readonly target: object; readonly args: readonly unknown[] }[]
  /** Every mistake in the entries and in their classes' dependencies. Builds nothing. */
  problems(): TenonError[]
  /** Builds the singletons that the middleware needs, async ones too. */
  prepare(): Promise<void>
  /**
   * Wraps a handler in the middleware. The result returns a promise only if some layer does.
   * @param recover Makes the response for a throw, in the layer where it happens. It must not throw.
   * @param toResponse Converts a handler's result that is no response. By default that is an error.
   */
  compose(
    handler: (request: HttpRequest) => unknown,
    recover: (error: unknown, request: HttpRequest) => HttpResponse | Promise<HttpResponse>,
    toResponse?: (result: unknown, request: HttpRequest) => HttpResponse | Promise<HttpResponse>,
  ): (request: HttpRequest) => HttpResponse | Promise<HttpResponse>
}

const requireResponse = rejectResult('the handler', 'Return an HttpResponse.')

export function createChain(
  { middleware, problems }: EntryResolver,
  container: ServiceContainer | undefined,
  usedBy: string,
): MiddlewareChain {
  const classes = [...new Set(middleware.map(({ target }): unknown => target).filter(isClass))]
  // A bound class may be an abstract token whose implementation has the method.
  const lacksProcess = (target: Class): boolean =>
    !declaresProcess(target) && !container?.has(target)
  const ownProblems = (): TenonError[] => [
    ...problems,
    ...classes.filter(lacksProcess).map(({ name }) => missingProcess(name, [`Used by ${usedBy}`])),
  ]
  return {
    names: middleware.map(({ name }) => name),
    layers: middleware,
    problems: () => [...ownProblems(), ...(container?.problems(classes) ?? [])],
    async prepare() {
      if (classes.length > 0) await container?.prepare(classes)
    },
    compose(handler, recover, toResponse = requireResponse) {
      const found = ownProblems()
      if (found.length > 0) throw found.length === 1 ? found[0]! : new WiringError(found)
      return middleware.reduceRight(
        (inner, one) => middlewareLayer(one, bindProcess(one, container), inner, recover),
        handlerLayer(handler, recover, toResponse),
      )
    },
  }
}

/** Singletons are built once, here. A class of any other scope is resolved for each request. */
function bindProcess(
  { target, name }: ResolvedMiddleware,
  container: ServiceContainer | undefined,
): Process {
  const checked = (instance: unknown): { process: Process } => {
    const candidate = instance as { process: Process }
    if (typeof candidate.process !== 'function') throw missingProcess(name)
    return candidate
  }
  const bound = (instance: unknown): Process => checked(instance).process.bind(instance)
  const value: unknown = target
  if (!isClass(value)) return typeof value === 'function' ? (value as Process) : bound(value)
  if (!container) return bound(new value())
  if (container.scopeOf(value) === 'singleton') return bound(container.get(value))
  const resolve = container.resolver(value)
  return (...args) => checked(resolve()).process(...args)
}

/** Looks for a `process` method or field without building an instance. */
function declaresProcess(target: AbstractClass): boolean {
  if ('process' in target.prototype) return true
  const field = /\bprocess\s*=[^=]/
  return classChain(target).some((owner) => field.test(Function.prototype.toString.call(owner)))
}

function missingProcess(name: string, details: readonly string[] = []): TenonError {
  const summary = `the middleware ${name} has no process method`
  return new TenonError('TENON_INVALID_MIDDLEWARE', summary, {
    details,
    hint: 'Give it process(request, next), which returns a response.',
  })
}
