import { afterCommit } from '@tenonjs/context'
import { Application, ServiceContainer, TenonError, type Binding } from '@tenonjs/contracts'
import { ClaimedJob, type FailedJob, type NewJob, type QueueStatus } from './drivers/driver.js'
import { JobRegistry } from './job-registry.js'
import { JobRunner } from './job-runner.js'
import type { JobClass } from './job.js'
import { newJob, Queue, type DispatchArguments, type PayloadOf } from './queue.js'

export interface DispatchedJob<Payload> extends Pick<
  NewJob,
  'id' | 'queue' | 'priority' | 'attempts' | 'delayMs'
> {
  readonly payload: Payload
}

const MAX_RUNS = 10_000

/**
 * Records jobs in place of storing them, after the same checks. It needs no table.
 *
 * @example const queue = new FakeQueue(); await createTestApp({ bindings: [queue.binding] })
 */
export class FakeQueue extends Queue {
  readonly binding: Binding = {
    provide: Queue,
    inject: [Application, ServiceContainer],
    useFactory: (container) => {
      this.#container = container
      return this
    },
  }
  readonly #all: NewJob[] = []
  readonly #waiting: NewJob[] = []
  #container: ServiceContainer | undefined

  async dispatch<Target extends JobClass>(
    target: Target,
    ...[payload, options]: DispatchArguments<Target>
  ): Promise<string | undefined> {
    const job = await newJob(this.#registry, target, payload, options)
    if (job.uniqueKey && this.#waiting.some(({ uniqueKey }) => uniqueKey === job.uniqueKey))
      return undefined
    await afterCommit(() => [this.#all, this.#waiting].map((list) => list.push(job)))
    return job.id
  }

  /** The jobs of a class that were dispatched, and not rolled back. */
  dispatched<Target extends JobClass>(target: Target): DispatchedJob<PayloadOf<Target>>[] {
    if (!this.#container) return []
    const { name } = this.#registry.of(target)
    return this.#all
      .filter((job) => job.name === name)
      .map(({ id, queue, priority, attempts, delayMs, data }) => {
        return {
          id,
          queue,
          priority,
          attempts,
          delayMs,
          payload: this.#registry.decode(name, data) as PayloadOf<Target>,
        }
      })
  }

  /** Runs each waiting job once, delayed ones too, and those that they dispatch. A failure is thrown. */
  async run(): Promise<void> {
    for (let runs = 0; this.#waiting.length > 0; runs++) {
      if (runs === MAX_RUNS)
        throw new TenonError(
          'TENON_JOB_FAILED',
          `jobs still dispatch others after ${MAX_RUNS} runs`,
        )
      const job = this.#waiting.shift()!
      const claimed = new ClaimedJob({ ...job, attempt: 1 })
      const outcome = await new JobRunner(this.#registry, this.#container!).run(claimed)
      if ('error' in outcome)
        throw new TenonError('TENON_JOB_FAILED', `the job ${job.name} failed`, {
          details: [outcome.error],
        })
    }
  }

  async status(): Promise<QueueStatus[]> {
    return this.#registry.queues.map((queue) => {
      const jobs = this.#waiting.filter((job) => job.queue === queue)
      const delayed = jobs.filter(({ delayMs }) => delayMs > 0).length
      return { queue, waiting: jobs.length - delayed, delayed, active: 0, failed: 0 }
    })
  }

  // `run` throws a failure, so the fake keeps none.

  async failed(): Promise<FailedJob[]> {
    return []
  }

  async retry(): Promise<number> {
    return 0
  }

  async prune(): Promise<number> {
    return 0
  }

  get #registry(): JobRegistry {
    if (this.#container) return this.#container.get(JobRegistry)
    throw new TenonError('TENON_NO_APPLICATION', 'no app has used this FakeQueue', {
      hint: 'Give its binding to createTestApp().',
    })
  }
}
