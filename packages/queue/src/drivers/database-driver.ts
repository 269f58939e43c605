import type { Logger, WorkerBus } from '@tenonjs/contracts'
import type { Database } from '@tenonjs/database'
import { parseDuration } from '@tenonjs/support'
import { OutageLog } from '@tenonjs/support/component'
import type { QueueSettings } from '../queue-config.js'
import type { Consumer, FailedJob, NewJob, QueueDriver, QueueStatus, RunJob } from './driver.js'
import { JobTable } from './job-table.js'
import { TableConsumer } from './table-consumer.js'

const WAKE_CHANNEL = 'tenon:queue'

/** Keeps jobs in a table of the app's own database. */
export class DatabaseDriver implements QueueDriver {
  readonly #db: Database
  readonly #table: JobTable
  readonly #settings: QueueSettings
  readonly #bus: WorkerBus
  readonly #outages: OutageLog

  constructor(db: Database, settings: QueueSettings, bus: WorkerBus, logger: Logger) {
    this.#db = db
    this.#table = new JobTable(db, settings.table)
    this.#settings = settings
    this.#bus = bus
    this.#outages = new OutageLog(
      logger,
      `The queue's table "${settings.table}" (see \`tenon queue:table\`)`,
    )
  }

  async push(job: NewJob): Promise<boolean> {
    const added = await this.#table.insert(job)
    if (added && job.delayMs === 0)
      await this.#db.afterCommit(() => this.#bus.publish(WAKE_CHANNEL, job.queue))
    return added
  }

  consume(queue: string, concurrency: number, run: RunJob): Consumer {
    const leaseMs = parseDuration(this.#settings.lease)
    const pollMs = parseDuration(this.#settings.pollInterval)
    const consumer = new TableConsumer(this.#table, {
      queue,
      concurrency,
      leaseMs,
      pollMs,
      run,
      outages: this.#outages,
    })
    const unsubscribe = this.#bus.subscribe(
      WAKE_CHANNEL,
      (name) => name === queue && consumer.wake(),
    )
    return {
      running: () => consumer.running(),
      stop() {
        unsubscribe()
        return consumer.stop()
      },
    }
  }

  status(queues: readonly string[]): Promise<QueueStatus[]> {
    return this.#table.status(queues)
  }

  failed(_: readonly string[], limit: number): Promise<FailedJob[]> {
    return this.#table.failed(limit)
  }

  retry(_: readonly string[], ids?: readonly string[]): Promise<number> {
    return this.#table.retry(ids)
  }

  prune(_: readonly string[], olderThanMs: number): Promise<number> {
    return this.#table.prune(olderThanMs)
  }

  async close(): Promise<void> {}
}
