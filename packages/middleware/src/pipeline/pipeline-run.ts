/* oxlint-disable unicorn/no-thenable -- `then` is the customary name, and it handles `await` */
import { pipeFunction, type Pipe, type PipelinePlan } from './pipe.js'

/** A pipeline with its value. `then` or `thenReturn` runs it. */
export class PipelineRun<Value, Result = Value> {
  readonly #value: Value
  readonly #plan: PipelinePlan

  constructor(value: Value, plan: PipelinePlan) {
    this.#value = value
    this.#plan = plan
  }

  /** Sets the pipes, outermost first. */
  through(pipes: readonly Pipe<Value, Result>[]): PipelineRun<Value, Result> {
    return new PipelineRun(this.#value, { ...this.#plan, pipes: [...pipes] })
  }

  /** Names the method to call on pipes that are not functions. Default `handle`. */
  via(method: string): PipelineRun<Value, Result> {
    return new PipelineRun(this.#value, { ...this.#plan, method })
  }

  /** Runs the pipes round `destination`, and returns what the outermost one returns. */
  then(destination: (value: Value) => Result): Result
  then(destination: (value: Value) => Result, reject?: (error: unknown) => void): unknown {
    // Only `await` passes two functions. Its first is no destination: the pipes must finish first.
    if (reject) return (async () => this.thenReturn())().then(destination as () => Result, reject)
    const onion = this.#plan.pipes.reduceRight<typeof destination>(
      (next, pipe) => (value) => pipeFunction<Value, Result>(pipe, this.#plan)(value, next),
      destination,
    )
    return onion(this.#value)
  }

  /** Runs the pipes with a destination that returns the value. */
  thenReturn(): Result {
    return this.then((value) => value as unknown as Result)
  }
}
