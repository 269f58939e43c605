import { setTimeout as sleep } from 'node:timers/promises'
import { Config, markAbstract, TenonError, type ServiceContainer } from '@tenonjs/contracts'
import { assertShape, MAX_TIMER_MS, parseDuration, shape, type Duration } from '@tenonjs/support'
import type { Consumer } from './drivers/driver.js'
import { JobRegistry } from './job-registry.js'
import { JobRunner, ShuttingDown } from './job-runner.js'
import { QueueStore } from './queue-store.js'

export interface WorkOptions {
  /** Default: all of the app's. */
  readonly queues?: readonly string[] | undefined
  /** For each queue, in place of the config's. */
  readonly concurrency?: number | undefined
}

const OPTIONS = shape.object({
  queues: shape.list(shape.string()),
  concurrency: shape.integer({ min: 1, max: 500 }),
})

/** The share of the app's time for shutdown that running jobs get. The rest is for putting them back. */
const GRACE_SHARE = 0.8
const DRAIN_POLL_MS = 25

/** Runs jobs in this process. A serving app and `tenon queue:work` start it. */
export class QueueWorker {
  readonly #registry: JobRegistry
  readonly #store: QueueStore
  readonly #runner: JobRunner
  readonly #graceMs: number
  #consumers: Promise<Consumer[]> | undefined
  #stopping: Promise<void> | undefined

  constructor(container: ServiceContainer) {
    this.#registry = container.get(JobRegistry)
    this.#store = container.get(QueueStore)
    this.#runner = new JobRunner(this.#registry, container)
    const limits = ['server.shutdownTimeout', 'lifecycle.timeout'].map((key) =>
      container.get(Config).get<Duration>(key, '30s'),
    )
    this.#graceMs = Math.min(
      ...limits.map((limit) => parseDuration(limit) * GRACE_SHARE),
      MAX_TIMER_MS,
    )
  }

  /** Does nothing if it has started already. */
  async start(options: WorkOptions = {}): Promise<void> {
    assertShape(OPTIONS, options, 'worker options')
    const { settings } = this.#store
    const known = this.#registry.queues
    const { queues = known, concurrency } = options
    const unknown = queues.find((queue) => !known.includes(queue))
    if (unknown !== undefined)
      throw new TenonError('TENON_INVALID_OPTIONS', `there is no queue "${unknown}"`, {
        hint: `There are: ${known.join(', ')}.`,
      })
    await (this.#consumers ??= this.#store
      .driver()
      .then((driver) =>
        queues.map((queue) =>
          driver.consume(
            queue,
            concurrency ?? settings.queues[queue]?.concurrency ?? settings.concurrency,
            (job) => this.#runner.run(job),
          ),
        ),
      ))
  }

  /** Runs jobs until none is waiting or running, and stops. Delayed jobs stay. */
  async drain(options: WorkOptions = {}): Promise<void> {
    await this.start(options)
    const { queues = this.#registry.queues } = options
    const driver = await this.#store.driver()
    const consumers = (await this.#consumers) ?? []
    const isRunning = (): boolean => consumers.some((consumer) => consumer.running().length > 0)
    const isBusy = async (): Promise<boolean> =>
      (await driver.status(queues)).some(
        ({ queue, waiting, active }) =>
          waiting + active > 0 && (queues.includes(queue) || queue.startsWith('(')),
      )
    try {
      // Twice, since a job that ends between two of the counts may have dispatched another.
      while (this.#consumers && (isRunning() || (await isBusy()) || (await isBusy())))
        await sleep(DRAIN_POLL_MS)
    } finally {
      await this.stop()
    }
  }

  /** Takes no more jobs, and waits for the running ones. Those that take too long are put back. */
  stop(): Promise<void> {
    const consumers = this.#consumers
    this.#consumers = undefined
    if (consumers) this.#stopping = this.#stop(consumers)
    return this.#stopping ?? Promise.resolve()
  }

  async #stop(consumers: Promise<Consumer[]>): Promise<void> {
    const all = await consumers.catch(() => [])
    const timer = setTimeout(() => {
      for (const job of all.flatMap((consumer) => consumer.running())) job.abort(new ShuttingDown())
    }, this.#graceMs)
    await Promise.all(all.map((consumer) => consumer.stop())).finally(() => clearTimeout(timer))
  }
}

markAbstract(QueueWorker)
