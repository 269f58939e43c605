import { TenonError, type AbstractClass, type ServiceContainer } from '@tenonjs/contracts'
import { describeValue, isClass } from '@tenonjs/support'

/** A function, or a class, container token or object that has the pipeline's method. */
export type Pipe<Value, Result = Value> =
  | ((value: Value, next: (value: Value) => Result) => Result)
  | AbstractClass<object>
  | string
  | symbol
  | (object & { readonly call?: never })

type Resolver = Pick<ServiceContainer, 'get'>
type Call<Value, Result> = (value: Value, next: (value: Value) => Result) => Result

/**
 * Sends any value through an onion of pipes. It is synchronous unless a pipe is not. Each method
 * returns a copy, so a pipeline can be set up once and sent many values.
 */
export class Pipeline<Value = unknown, Result = Value> {
  readonly #container: Resolver | undefined
  #value: Value | undefined
  #pipes: readonly Pipe<Value, Result>[] = []
  #method = 'handle'

  /** Without a container, each class is built with no arguments. */
  constructor(container?: Resolver) {
    this.#container = container
  }

  send<Sent extends Value>(
    value: Sent,
  ): unknown extends Value
    ? Pipeline<Sent, unknown extends Result ? Sent : Result>
    : Pipeline<Value, Result>
  send(value: Value): unknown {
    const copy = this.#copy()
    copy.#value = value
    return copy
  }

  /** Sets the pipes, outermost first. */
  through(pipes: readonly Pipe<Value, Result>[]): Pipeline<Value, Result> {
    const copy = this.#copy()
    copy.#pipes = [...pipes]
    return copy
  }

  /** Names the method to call on pipes that are not functions. Default `handle`. */
  via(method: string): Pipeline<Value, Result> {
    const copy = this.#copy()
    copy.#method = method
    return copy
  }

  /** Runs the pipes round `destination`, and returns what the outermost one returns. */
  then(destination: (value: Value) => Result): Result
  // oxlint-disable-next-line unicorn/no-thenable -- the customary name; `await` is handled below
  then(destination: (value: Value) => Result, reject?: (error: unknown) => void): unknown {
    // Only `await` passes two functions. Its first is no destination: the pipes must finish first.
    if (reject) return (async () => this.thenReturn())().then(destination as () => Result, reject)
    const onion = this.#pipes.reduceRight(
      (next: (value: Value) => Result, pipe) => (value: Value) => this.#callOf(pipe)(value, next),
      destination,
    )
    return onion(this.#value as Value)
  }

  /** Runs the pipes with a destination that returns the value. */
  thenReturn(): Result {
    return this.then((value) => value as unknown as Result)
  }

  #callOf(pipe: unknown): Call<Value, Result> {
    const isToken = typeof pipe === 'string' || typeof pipe === 'symbol' || isClass(pipe)
    let target = pipe
    if (isToken && this.#container) target = this.#container.get(pipe)
    else if (isClass(pipe)) target = new pipe()
    if (typeof target === 'function') return target as Call<Value, Result>
    const method = (target as Record<string, unknown> | null | undefined)?.[this.#method]
    if (typeof method === 'function') return method.bind(target) as Call<Value, Result>
    const summary = `a pipe has no "${this.#method}" method: it is ${describeValue(target)}`
    throw new TenonError('TENON_INVALID_PIPE', summary, {
      hint: 'Add the method, or name another with via(). A token needs new Pipeline(container).',
    })
  }

  #copy(): Pipeline<Value, Result> {
    const copy = new Pipeline<Value, Result>(this.#container)
    copy.#value = this.#value
    copy.#pipes = this.#pipes
    copy.#method = this.#method
    return copy
  }
}
