import { createHash, randomUUID } from 'node:crypto'
import { afterCommit, Context, traced, traceHeaders } from '@tenonjs/context'
import { Locale, markAbstract, TenonError } from '@tenonjs/contracts'
import { assertShape, parseDuration, shape, type Duration } from '@tenonjs/support'
import type { FailedJob, NewJob, QueueStatus } from './drivers/driver.js'
import type { JobRegistry } from './job-registry.js'
import { SETTING_KEYS, type JobClass, type JobSettings } from './job.js'
import type { QueueStore } from './queue-store.js'

export interface DispatchOptions extends JobSettings {
  readonly delay?: Duration
  /** While a job of this class with this key waits or runs, another is dropped. */
  readonly unique?: string | number
}

export type PayloadOf<Target extends JobClass> = Parameters<InstanceType<Target>['handle']>[0]

export type DispatchArguments<Target extends JobClass> =
  undefined extends PayloadOf<Target>
    ? [payload?: PayloadOf<Target>, options?: DispatchOptions]
    : [payload: PayloadOf<Target>, options?: DispatchOptions]

const KEY = shape.union(shape.string(), shape.number())
const OPTIONS = shape.object({ ...SETTING_KEYS, delay: shape.duration(), unique: KEY })

/** Dispatches jobs, and manages those that have failed. */
export abstract class Queue {
  /**
   * Stores a job. In a transaction it exists if and only if that commits.
   * @returns its id, or `undefined` if it was dropped as a duplicate.
   */
  abstract dispatch<Target extends JobClass>(
    job: Target,
    ...args: DispatchArguments<Target>
  ): Promise<string | undefined>
  abstract status(): Promise<QueueStatus[]>
  /** The newest first. Default: 100 of them. */
  abstract failed(limit?: number): Promise<FailedJob[]>
  /** Gives failed jobs their attempts again. @returns how many. */
  abstract retry(ids: readonly string[] | 'all'): Promise<number>
  /** Deletes the jobs that failed longer ago. @returns how many. */
  abstract prune(olderThan: Duration): Promise<number>
}

markAbstract(Queue)

/** Checks a dispatch, and gives the job as it is stored. */
export async function newJob(
  registry: JobRegistry,
  target: JobClass,
  payload: unknown,
  options: DispatchOptions = {},
): Promise<NewJob> {
  assertShape(OPTIONS, options, 'dispatch() options')
  const job = registry.of(target)
  const {
    queue = job.queue,
    priority = job.priority ?? 0,
    attempts = job.attempts ?? 3,
    delay = '0s',
  } = options
  if (!registry.queues.includes(queue)) {
    throw new TenonError('TENON_INVALID_JOB', `no worker takes jobs from the queue "${queue}"`, {
      hint: `Add it to queue.queues, or choose one of: ${registry.queues.join(', ')}.`,
    })
  }
  const data = registry.encode(job, payload)
  const valid = await registry.validate(job, payload)
  const key =
    options.unique ??
    (typeof job.unique === 'function' ? job.unique(valid as never) : job.unique ? '' : undefined)
  if (typeof job.unique === 'function') assertShape(KEY, key ?? null, `unique key of ${job.name}`)
  const headers = traceHeaders()
  return {
    id: randomUUID(),
    name: job.name,
    queue,
    data: {
      ...data,
      locale: Context.get(Locale),
      headers: Object.keys(headers).length > 0 ? headers : undefined,
    },
    priority,
    attempts,
    delayMs: Math.ceil(parseDuration(delay)),
    uniqueKey:
      key === undefined
        ? undefined
        : createHash('sha256')
            .update(JSON.stringify([queue, job.name, String(key)]))
            .digest('hex'),
  }
}

export class StoredQueue extends Queue {
  readonly #registry: JobRegistry
  readonly #store: QueueStore

  constructor(registry: JobRegistry, store: QueueStore) {
    super()
    this.#registry = registry
    this.#store = store
  }

  async dispatch<Target extends JobClass>(
    target: Target,
    ...[payload, options]: DispatchArguments<Target>
  ): Promise<string | undefined> {
    return traced({ kind: 'dispatch', name: this.#registry.of(target).name }, async () => {
      const job = await newJob(this.#registry, target, payload, options)
      const driver = await this.#store.driver()
      let added = true
      const push = async (): Promise<unknown> => (added = await driver.push(job))
      // A transaction of another database cannot hold the job, which then follows its commit.
      await (this.#store.db.inTransaction ? push() : afterCommit(push))
      return added ? job.id : undefined
    })
  }

  async status(): Promise<QueueStatus[]> {
    return (await this.#store.driver()).status(this.#registry.queues)
  }

  async failed(limit = 100): Promise<FailedJob[]> {
    assertShape(shape.integer({ min: 1, max: 10_000 }), limit, 'limit')
    return (await this.#store.driver()).failed(this.#registry.queues, limit)
  }

  async retry(ids: readonly string[] | 'all'): Promise<number> {
    assertShape(shape.union(shape.list(shape.string()), shape.oneOf('all')), ids ?? null, 'ids')
    return (await this.#store.driver()).retry(
      this.#registry.queues,
      ids === 'all' ? undefined : ids,
    )
  }

  async prune(olderThan: Duration): Promise<number> {
    return (await this.#store.driver()).prune(this.#registry.queues, parseDuration(olderThan))
  }
}
