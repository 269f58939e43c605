import {
  Application,
  type AbstractClass,
  type MethodName,
  type ServiceContainer,
} from '@tenonjs/contracts'
import { assertShape, shape } from '@tenonjs/support'
import { findOwner } from './find-owner.js'
import type { TaskOptions } from './task-aspect.js'
import type { TaskConfig } from './task-config.js'
import { TaskDispatcher } from './task-dispatcher.js'

export interface TaskRunOptions extends TaskOptions {
  /** Takes the task out of the queue, or ends the thread that runs it. */
  readonly signal?: AbortSignal | undefined
}

type Method<T, Name extends keyof T> = Extract<T[Name], (...args: never[]) => unknown>

const CALL = shape.object(
  {
    target: shape.union(
      shape.class(),
      shape.custom("a module's URL", (it) => it instanceof URL),
    ),
    method: shape.string(),
    args: shape.list(shape.anything()),
    options: shape.object({
      timeout: shape.positiveDuration(),
      signal: shape.custom('an AbortSignal', (value) => value instanceof AbortSignal),
    }),
  },
  ['target', 'method'],
)

/** Runs methods and functions on worker threads. It is the twin of `@Task`. */
export class Tasks {
  readonly #dispatcher: TaskDispatcher
  readonly #app: Application | undefined

  /** @param container An app's, whose own settings and threads are then used. */
  constructor(config: TaskConfig = {}, container?: ServiceContainer) {
    this.#app = container?.get(Application)
    this.#dispatcher = container?.get(TaskDispatcher) ?? new TaskDispatcher(config)
  }

  /** Calls a method of a service that the thread's own container builds. */
  run<T extends object, Name extends MethodName<T>>(
    service: AbstractClass<T>,
    method: Name,
    args: Parameters<Method<T, Name>>,
    options?: TaskRunOptions,
  ): Promise<Awaited<ReturnType<Method<T, Name>>>>
  /** Calls a function that a module exports. */
  run<Result = unknown>(
    module: URL,
    name: string,
    args?: readonly unknown[],
    options?: TaskRunOptions,
  ): Promise<Result>
  async run(
    target: AbstractClass | URL,
    method: string,
    args: readonly unknown[] = [],
    options: TaskRunOptions = {},
  ): Promise<unknown> {
    assertShape(CALL, { target, method, args, options }, 'arguments for Tasks.run()')
    const callHere = async (copies: unknown[]): Promise<unknown> =>
      (await findOwner(target, method, this.#app))[method]!(...copies)
    return this.#dispatcher.dispatch({
      ...options,
      target,
      method,
      args,
      intercepted: false,
      callHere,
    })
  }

  /** Waits for the tasks that were accepted, and ends the threads. An app does this by itself. */
  close(): Promise<void> {
    return this.#dispatcher.dispose()
  }
}
