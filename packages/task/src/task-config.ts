import type { AbstractClass } from '@tenonjs/contracts'
import { shape, type Duration, type Shape, type Size } from '@tenonjs/support'

export interface TaskConfig {
  /** The most threads in this process. `'auto'` shares the cores among the server's workers. */
  readonly threads?: number | 'auto'
  /** How long a task may run, from when a thread starts it. */
  readonly timeout?: Duration
  /** How many tasks may wait for a thread. */
  readonly maxWaiting?: number
  /** How long one may wait, the boot of a new thread included. */
  readonly waitTimeout?: Duration
  /** The limit on a task's arguments, and on its result. */
  readonly maxSize?: Size
  /** The limit on each thread's heap. Default: Node's own. */
  readonly maxMemory?: Size
  /** Error classes that tasks throw, besides those exported under `app/`, Tenon's and JavaScript's. */
  readonly errors?: readonly AbstractClass<Error>[]
  /** Runs tasks in the calling thread, where a test's bindings apply. */
  readonly inline?: boolean
}

export type TaskSettings = Required<Omit<TaskConfig, 'maxMemory'>> & Pick<TaskConfig, 'maxMemory'>

export const DEFAULTS: TaskSettings = {
  threads: 'auto',
  timeout: '10s',
  maxWaiting: 1000,
  waitTimeout: '1m',
  maxSize: '64mb',
  errors: [],
  inline: false,
}

export const taskConfigShape: Shape = shape.object({
  threads: shape.union(shape.integer({ min: 1, max: 256 }), shape.oneOf('auto')),
  timeout: shape.positiveDuration(),
  maxWaiting: shape.integer({ min: 0 }),
  waitTimeout: shape.positiveDuration(),
  maxSize: shape.size(),
  maxMemory: shape.size(),
  errors: shape.list(shape.class()),
  inline: shape.boolean(),
})
