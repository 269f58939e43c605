import { randomUUID } from 'node:crypto'
import type { Database } from '@tenonjs/database'
import type { DatabaseDriver } from './database-driver.js'
import type {
  ClaimedJob,
  Consumer,
  FailedJob,
  NewJob,
  Outcome,
  QueueDriver,
  QueueStatus,
  RunJob,
} from './driver.js'

/** No job's own queue can have this name. */
const OUTBOX = '(outbox)'
const RELAY_CONCURRENCY = 100
const RELAY_RETRY_MS = 1000

type Parcel = Omit<NewJob, 'delayMs'> & { readonly dueAt: number }

/**
 * Makes a store outside the database transactional. A job that is dispatched in a transaction, or
 * that the store does not take, becomes a row. A relay moves such rows to the store.
 */
export class Outbox implements QueueDriver {
  readonly #store: QueueDriver
  readonly #table: DatabaseDriver
  readonly #db: Database
  #relay: Consumer | undefined
  #closed = false

  constructor(store: QueueDriver, table: DatabaseDriver, db: Database) {
    this.#store = store
    this.#table = table
    this.#db = db
  }

  async push(job: NewJob): Promise<boolean> {
    if (this.#db.inTransaction) return this.#keep(job)
    // If the store took it after all, the id keeps the relay from adding it again while it waits.
    return this.#store.push(job).catch(() => this.#keep(job))
  }

  consume(queue: string, concurrency: number, run: RunJob): Consumer {
    this.#startRelay()
    return this.#store.consume(queue, concurrency, run)
  }

  async status(queues: readonly string[]): Promise<QueueStatus[]> {
    // The outbox is read first, so that a job which moves meanwhile is not missed.
    const outbox = (await this.#table.status([])).filter(({ queue }) => queue === OUTBOX)
    return [...(await this.#store.status(queues)), ...outbox]
  }

  failed(queues: readonly string[], limit: number): Promise<FailedJob[]> {
    return this.#store.failed(queues, limit)
  }

  retry(queues: readonly string[], ids?: readonly string[]): Promise<number> {
    return this.#store.retry(queues, ids)
  }

  prune(queues: readonly string[], olderThanMs: number): Promise<number> {
    return this.#store.prune(queues, olderThanMs)
  }

  async close(): Promise<void> {
    this.#closed = true
    await this.#relay?.stop()
    await this.#store.close()
  }

  async #keep({ delayMs, ...job }: NewJob): Promise<boolean> {
    const payload: Parcel = { ...job, dueAt: Date.now() + delayMs }
    this.#startRelay()
    const row = {
      ...job,
      id: randomUUID(),
      queue: OUTBOX,
      data: { v: 1, payload },
      delayMs: 0,
      uniqueKey: undefined,
    } as const
    return this.#table.push(row)
  }

  #startRelay(): void {
    if (!this.#closed)
      this.#relay ??= this.#table.consume(OUTBOX, RELAY_CONCURRENCY, (row) => this.#forward(row))
  }

  async #forward({ data }: ClaimedJob): Promise<Outcome> {
    try {
      const { dueAt, ...job } = data.payload as Parcel
      await this.#store.push({ ...job, delayMs: Math.max(0, dueAt - Date.now()) })
      return { state: 'done' }
    } catch {
      // The store's own connection logs the outage.
      return { state: 'released', delayMs: RELAY_RETRY_MS }
    }
  }
}
