import type { ServiceContainer } from '@tenonjs/contracts'
import type { Pipe, PipelinePlan } from './pipe.js'
import { PipelineRun } from './pipeline-run.js'

type Stated<T, Otherwise> = unknown extends T ? Otherwise : T

/**
 * Sends any value through an onion of pipes. It is synchronous unless a pipe is not. Each method
 * returns a copy, so a pipeline can be set up once and sent many values.
 */
export class Pipeline<Value = unknown, Result = Value> {
  #plan: PipelinePlan

  /** Without a container, each class is built with no arguments. */
  constructor(container?: Pick<ServiceContainer, 'get'>) {
    this.#plan = { container, pipes: [], method: 'handle' }
  }

  // Only what this returns has `then`, so that nothing takes a pipeline itself for a promise.
  send<Sent extends Value>(value: Sent): PipelineRun<Stated<Value, Sent>, Stated<Result, Sent>> {
    return new PipelineRun(value as Stated<Value, Sent>, this.#plan)
  }

  /** Sets the pipes, outermost first. */
  through(pipes: readonly Pipe<Value, Result>[]): Pipeline<Value, Result> {
    return this.#with({ pipes: [...pipes] })
  }

  /** Names the method to call on pipes that are not functions. Default `handle`. */
  via(method: string): Pipeline<Value, Result> {
    return this.#with({ method })
  }

  #with(change: Partial<PipelinePlan>): Pipeline<Value, Result> {
    const copy = new Pipeline<Value, Result>()
    copy.#plan = { ...this.#plan, ...change }
    return copy
  }
}
