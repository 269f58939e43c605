/* oxlint-disable unicorn/no-thenable -- `then` is the customary name, and it handles `await` */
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

interface PipelineOptions {
  readonly container: Pick<ServiceContainer, 'get'> | undefined
  readonly pipes: readonly unknown[]
  readonly method: string
}

type Fallback<T, Default> = unknown extends T ? Default : T

/**
 * Sends any value through an onion of pipes. It is synchronous unless a pipe is not. Each method
 * returns a copy, so a pipeline can be set up once and sent many values.
 */
export class Pipeline<Value = unknown, Result = Value> {
  #options: PipelineOptions

  /** Without a container, each class is built with no arguments. */
  constructor(container?: Pick<ServiceContainer, 'get'>) {
    this.#options = { container, pipes: [], method: 'handle' }
  }

  // `then` is on a separate class, so that an injected Pipeline is never mistaken for a promise.
  send<Sent extends Value>(
    value: Sent,
  ): PipelineRun<Fallback<Value, Sent>, Fallback<Result, Sent>> {
    return new PipelineRun(value as Fallback<Value, Sent>, this.#options)
  }

  /** Sets the pipes, outermost first. */
  through(pipes: readonly Pipe<Value, Result>[]): Pipeline<Value, Result> {
    return this.#with({ pipes: [...pipes] })
  }

  /** Names the method to call on pipes that are not functions. Default `handle`. */
  via(method: string): Pipeline<Value, Result> {
    return this.#with({ method })
  }

  #with(change: Partial<PipelineOptions>): Pipeline<Value, Result> {
    const copy = new Pipeline<Value, Result>()
    copy.#options = { ...this.#options, ...change }
    return copy
  }
}

/** A pipeline with its value. `then` or `thenReturn` runs it. */
export class PipelineRun<Value, Result = Value> {
  readonly #value: Value
  readonly #options: PipelineOptions

  constructor(value: Value, options: PipelineOptions) {
    this.#value = value
    this.#options = options
  }

  /** Sets the pipes, outermost first. */
  through(pipes: readonly Pipe<Value, Result>[]): PipelineRun<Value, Result> {
    return new PipelineRun(this.#value, { ...this.#options, pipes: [...pipes] })
  }

  /** Names the method to call on pipes that are not functions. Default `handle`. */
  via(method: string): PipelineRun<Value, Result> {
    return new PipelineRun(this.#value, { ...this.#options, method })
  }

  /** Runs the pipes round `destination`, and returns what the outermost one returns. */
  then(destination: (value: Value) => Result): Result
  then(destination: (value: Value) => Result, reject?: (error: unknown) => void): unknown {
    // Two arguments mean that the run is being awaited: resolve with the pipes' final result.
    if (reject) return (async () => this.thenReturn())().then(destination as () => Result, reject)
    const onion = this.#options.pipes.reduceRight<typeof destination>(
      (next, pipe) => (value) => resolvePipe<Value, Result>(pipe, this.#options)(value, next),
      destination,
    )
    return onion(this.#value)
  }

  /** Runs the pipes with a destination that returns the value. */
  thenReturn(): Result {
    return this.then((value) => value as unknown as Result)
  }
}

function resolvePipe<Value, Result>(
  pipe: unknown,
  { container, method }: PipelineOptions,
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
