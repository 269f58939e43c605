import { TenonError, type AbstractClass, type ServiceContainer } from '@tenonjs/contracts'
import { describeValue, isClass } from '@tenonjs/support'

type PipeFunction<Value, Result> = (value: Value, next: (value: Value) => Result) => Result

/** A function, or a class, container token or object that has the pipeline's method. */
export type Pipe<Value, Result = Value> =
  | PipeFunction<Value, Result>
  | AbstractClass<object>
  | string
  | symbol
  | (object & { readonly call?: never })

export interface PipelinePlan {
  readonly container: Pick<ServiceContainer, 'get'> | undefined
  readonly pipes: readonly unknown[]
  readonly method: string
}

export function pipeFunction<Value, Result>(
  pipe: unknown,
  { container, method }: PipelinePlan,
): PipeFunction<Value, Result> {
  const isToken = typeof pipe === 'string' || typeof pipe === 'symbol' || isClass(pipe)
  let target = pipe
  if (isToken && container) target = container.get(pipe)
  else if (isClass(pipe)) target = new pipe()
  if (typeof target === 'function') return target as PipeFunction<Value, Result>
  const member = (target as Record<string, unknown> | null | undefined)?.[method]
  if (typeof member === 'function') return member.bind(target) as PipeFunction<Value, Result>
  const summary = `a pipe has no "${method}" method: it is ${describeValue(target)}`
  throw new TenonError('TENON_INVALID_PIPE', summary, {
    hint: 'Add the method, or name another with via(). A token needs new Pipeline(container).',
  })
}
