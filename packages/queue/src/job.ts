import {
  classAnnotations,
  createAnnotation,
  type AbstractClass,
  type Annotation,
  type Class,
  ServiceContainer,
  type StandardSchemaV1,
} from '@tenonjs/contracts'
import { assertShape, shape, type Duration, type Shape } from '@tenonjs/support'
import type { BackoffOptions } from '@tenonjs/support/component'
import { backoffShape } from '@tenonjs/support/internal'

/** What a job is told about the current attempt. */
export interface JobContext {
  /** The same in every attempt, so it can make a side effect happen once. */
  readonly id: string
  readonly name: string
  readonly queue: string
  /** From 1. */
  readonly attempt: number
  readonly attempts: number
  /** Aborts at the timeout, when another worker has taken the job, or when shutdown can wait no longer. */
  readonly signal: AbortSignal
  /** Fails the job for good, whatever attempts are left. */
  readonly fail: (reason: string) => never
}

export interface JobHandler<Payload = never> {
  handle(payload: Payload, job: JobContext): unknown
  /** Called once the last attempt has failed. */
  failed?(payload: Payload, error: unknown): unknown
}

export type JobClass<Payload = never> = Class<JobHandler<Payload>>

/** What a job sets for itself, and one dispatch can change. */
export interface JobSettings {
  /** Default `'default'`. */
  readonly queue?: string
  /** From -1000 to 1000. Higher runs first. Default 0. */
  readonly priority?: number
  /** Including the first. Default 3. */
  readonly attempts?: number
}

export interface JobOptions<Payload = never> extends JobSettings {
  /** The name in stored jobs, which lets the class be renamed. Default: the class's name. */
  readonly name?: string
  /** The wait before the second attempt, which then doubles. Default `'1s'`. */
  readonly backoff?: Duration | BackoffOptions
  /** For each attempt. Default `'5m'`. */
  readonly timeout?: Duration
  /** Checks the payload at dispatch. The job gets the schema's output. */
  readonly schema?: StandardSchemaV1
  /** While such a job waits or runs, another is dropped. A function gives a key for each payload. */
  readonly unique?: boolean | ((payload: Payload) => string | number)
  /** Events that dispatch this job, with the event as its payload. */
  readonly on?: readonly AbstractClass<object>[]
}

export const NAME: Shape = shape.custom(
  'a name of up to 100 letters, digits, ".", "_" and "-"',
  (value) => typeof value === 'string' && /^[\w.-]{1,100}$/.test(value),
)

export const SETTING_KEYS: Readonly<Record<keyof JobSettings, Shape>> = {
  queue: NAME,
  priority: shape.integer({ min: -1000, max: 1000 }),
  attempts: shape.integer({ min: 1, max: 1_000_000 }),
}

const OPTIONS = shape.object({
  ...SETTING_KEYS,
  name: NAME,
  backoff: backoffShape,
  timeout: shape.positiveDuration(),
  schema: shape.custom('a Standard Schema', (value) => '~standard' in Object(value)),
  unique: shape.union(shape.boolean(), shape.function()),
  on: shape.list(shape.class()),
})

/** Marks a class as a job. The container builds it, and a worker calls its `handle`. */
export const Job: Annotation<JobOptions, [options?: JobOptions], ClassDecorator> = createAnnotation(
  'Job',
  (options: JobOptions = {}) => {
    assertShape(OPTIONS, options, '@Job options')
    return options
  },
)

/** A listener that runs as a job. The event is stored, so it should hold ids and not models. */
export function QueuedListener(
  events: AbstractClass<object> | readonly AbstractClass<object>[],
  options: Omit<JobOptions, 'on'> = {},
): ClassDecorator {
  return Job({ ...options, on: [events].flat() })
}

/** Makes a job of a function. Export the result from a file under `app/`, or list it in `queue.jobs`. */
export function defineJob<Payload>(
  options: JobOptions<Payload> & { readonly name: string },
  handle: (payload: Payload, job: JobContext, container: ServiceContainer) => unknown,
): JobClass<Payload> {
  assertShape(shape.function(), handle, 'handler for defineJob()')
  class FunctionJob {
    static readonly inject = [ServiceContainer]

    constructor(readonly container: ServiceContainer) {}

    handle(payload: Payload, job: JobContext): unknown {
      return handle(payload, job, this.container)
    }
  }
  Job(options)(Object.defineProperty(FunctionJob, 'name', { value: options.name }))
  return FunctionJob
}

export const jobOptionsOf = (target: AbstractClass): JobOptions | undefined =>
  classAnnotations(target, Job)[0]
