import { isMainThread } from 'node:worker_threads'
import {
  createAnnotation,
  type AbstractClass,
  type Annotation,
  type AspectHandler,
  type AspectOptions,
  type AsyncMethodDecorator,
  type JoinPoint,
  type TenonError,
  type WrappedMethod,
} from '@tenonjs/contracts'
import { assertShape, shape, type Duration } from '@tenonjs/support'
import { TaskDispatcher } from './task-dispatcher.js'

export interface TaskOptions {
  /** How long it may run, from when a thread starts it. Default: `task.timeout`. */
  readonly timeout?: Duration | undefined
}

/** Runs an async method on a worker thread, which has a container of its own. */
export const Task: Annotation<TaskOptions, [options?: TaskOptions], AsyncMethodDecorator> =
  createAnnotation('Task', (options: TaskOptions = {}) => {
    assertShape(shape.object({ timeout: shape.positiveDuration() }), options, '@Task options')
    return options
  })

/** The classes with tasks that a thread's wiring check met, wherever their files are. */
export const checkedClasses = new Set<AbstractClass>()

export class TaskAspect implements AspectHandler {
  static readonly inject = [TaskDispatcher]
  // Inside the cache and the retry policies, which stay with the caller; outside `@Transactional`.
  static readonly aspect: AspectOptions = { annotations: [Task], priority: -90 }
  readonly #dispatcher: TaskDispatcher

  constructor(dispatcher: TaskDispatcher) {
    this.#dispatcher = dispatcher
  }

  static checkMethod({ target }: WrappedMethod): TenonError[] {
    if (!isMainThread) checkedClasses.add(target)
    return []
  }

  process(joinPoint: JoinPoint): unknown {
    const { target, methodName: method, args } = joinPoint
    return this.#dispatcher.dispatch({
      ...joinPoint.annotation(Task),
      target,
      method,
      args,
      intercepted: true,
      callHere(copies) {
        joinPoint.args = copies
        return joinPoint.proceed()
      },
    })
  }
}
