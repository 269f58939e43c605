import { classChain, messageOf, TenonError, type AbstractClass } from '@tenonjs/contracts'
import { isClass, readParameters } from '@tenonjs/support'
import type { MiddlewareTarget } from './middleware-entry.js'

/** One middleware at its place in a chain. */
export interface Step {
  readonly target: MiddlewareTarget
  /** As listings show it: `throttle:60,1m`, `AuthMiddleware`. */
  readonly name: string
  /** As given. With the target, they tell whether two steps are the same. */
  readonly parameters: readonly unknown[]
  /** What follows `next` in each call. */
  readonly args: readonly unknown[]
  readonly priority: number
}

export function isSameStep(a: Step, b: Step): boolean {
  return (
    a.target === b.target &&
    a.parameters.length === b.parameters.length &&
    a.parameters.every((parameter, index) => parameter === b.parameters[index])
  )
}

export function targetName(target: object): string {
  if (typeof target === 'function') return target.name || '(closure)'
  return isClass(target.constructor) && target.constructor !== Object
    ? target.constructor.name
    : '(object)'
}

/** Whether instances will have `process`, as far as that shows without building one. */
export function declaresProcess(target: AbstractClass): boolean {
  if ('process' in target.prototype) return true
  const field = /\bprocess\s*=[^=]/
  return classChain(target).some((owner) => field.test(Function.prototype.toString.call(owner)))
}

export function missingProcess(name: string, details: readonly string[] = []): TenonError {
  return new TenonError(
    'TENON_INVALID_MIDDLEWARE',
    `the middleware ${name} has no process method`,
    {
      details,
      hint: 'Give it process(request, next), which returns a response.',
    },
  )
}

/** The arguments for a use of `target`. Throws if it does not take these parameters. */
export function argumentsFor(
  target: MiddlewareTarget,
  parameters: readonly unknown[],
): readonly unknown[] {
  const owner = typeof target === 'function' ? target : (target.constructor as MiddlewareTarget)
  const parser = target.parseParameters ? target : owner
  if (parser?.parseParameters) return parser.parseParameters(parameters)
  const capacity = parameters.length > 0 ? parameterCapacity(target) : 0
  if (parameters.length <= capacity) return parameters
  throw new RangeError(
    `It takes ${capacity === 0 ? 'no parameters' : `at most ${capacity}`} after "next".`,
  )
}

function parameterCapacity(target: object): number {
  const holder = (isClass(target) ? target.prototype : target) as { process?: object }
  const process = typeof holder === 'function' ? holder : holder.process
  const declared = process && readParameters(process)
  if (!declared || declared.some(({ rest }) => rest)) return Infinity
  return Math.max(0, declared.length - 2)
}

export function badParameters(
  name: string,
  cause: unknown,
  details: readonly string[],
): TenonError {
  const summary = `the middleware ${name} has wrong parameters`
  return new TenonError('TENON_INVALID_MIDDLEWARE_PARAMETERS', summary, {
    details,
    hint: messageOf(cause),
    cause,
  })
}
