import { WiringError, type Class, type ServiceContainer, type TenonError } from '@tenonjs/contracts'
import type { HttpRequest, HttpResponse, Next } from '@tenonjs/http-message'
import { isClass } from '@tenonjs/support'
import type { Expansion } from './expansion.js'
import { coreLayer, middlewareLayer, refuseResult } from './onion.js'
import { declaresProcess, missingProcess, type Step } from './step.js'

/** The middleware of one route, in running order. `MiddlewareRegistry.chain` makes it. */
export interface MiddlewareChain {
  /** Outermost first, as listings show them. */
  readonly names: readonly string[]
  /** Every mistake in the entries and in their classes' dependencies. Builds nothing. */
  problems(): TenonError[]
  /** Builds the singletons that the middleware needs, async ones too. */
  prepare(): Promise<void>
  /**
   * Builds the onion round a handler. The result makes no promise unless something has to wait.
   * @param recover Makes the response for a throw, in the layer where it happens. It must not throw.
   * @param toResponse Converts a handler's result that is no response. By default that is an error.
   */
  compose(
    handler: (request: HttpRequest) => unknown,
    recover: (error: unknown, request: HttpRequest) => HttpResponse | Promise<HttpResponse>,
    toResponse?: (result: unknown, request: HttpRequest) => HttpResponse,
  ): (request: HttpRequest) => HttpResponse | Promise<HttpResponse>
}

type Process = (request: HttpRequest, next: Next, ...args: unknown[]) => unknown

const requireResponse = refuseResult('the handler', 'Return an HttpResponse.')

export function createChain(
  { steps, problems }: Expansion,
  container: ServiceContainer | undefined,
  usedBy: string,
): MiddlewareChain {
  const classes = [...new Set(steps.map((step): unknown => step.target).filter(isClass))]
  // A bound class may be only a token, for an implementation that has the method.
  const lacksProcess = (target: Class): boolean =>
    !declaresProcess(target) && !container?.has(target)
  const ownProblems = (): TenonError[] => [
    ...problems,
    ...classes.filter(lacksProcess).map(({ name }) => missingProcess(name, [`Used by ${usedBy}`])),
  ]
  return {
    names: steps.map((step) => step.name),
    problems: () => [...ownProblems(), ...(container?.problems(classes) ?? [])],
    async prepare() {
      if (classes.length > 0) await container?.prepare(classes)
    },
    compose(handler, recover, toResponse = requireResponse) {
      const found = ownProblems()
      if (found.length > 0) throw found.length === 1 ? found[0]! : new WiringError(found)
      return steps.reduceRight(
        (inner, step) => middlewareLayer(step.name, callerOf(step, container), inner, recover),
        coreLayer(handler, recover, toResponse),
      )
    },
  }
}

function callerOf(step: Step, container: ServiceContainer | undefined): Process {
  const process = processOf(step, container)
  const { args } = step
  return args.length === 0 ? process : (request, next) => process(request, next, ...args)
}

function processOf(step: Step, container: ServiceContainer | undefined): Process {
  const target: unknown = step.target
  const checked = (instance: unknown): { process: Process } => {
    const candidate = instance as { process: Process }
    if (typeof candidate.process !== 'function') throw missingProcess(step.name)
    return candidate
  }
  const bound = (instance: unknown): Process => checked(instance).process.bind(instance)
  if (!isClass(target)) return typeof target === 'function' ? (target as Process) : bound(target)
  if (!container) return bound(new target())
  if (container.scopeOf(target) === 'singleton') return bound(container.get(target))
  const resolve = container.resolver(target)
  return (...args) => checked(resolve()).process(...args)
}
