import { Context } from '@tenonjs/context'
import { TenonError, type Logger } from '@tenonjs/contracts'
import type { Redis } from '@tenonjs/redis'
import { reconnectingClient } from '@tenonjs/redis/internal'
import { parseDuration, withDeadline } from '@tenonjs/support'
import { OutageLog, redactError } from '@tenonjs/support/component'
import { Job, Queue } from 'bullmq'
import type { QueueSettings } from '../queue-config.js'
import type { Consumer, FailedJob, NewJob, QueueDriver, QueueStatus, RunJob } from './driver.js'
import { RedisConsumer, type Client, type Data } from './redis-consumer.js'

const COMMAND_LIMIT_MS = 2000
const BATCH = 500

/** Keeps jobs in BullMQ's own format, so that its clients and dashboards can see them. */
export class RedisDriver implements QueueDriver {
  readonly #redis: Redis
  readonly #prefix: string
  readonly #leaseMs: number
  readonly #outages: OutageLog
  readonly #queues = new Map<string, Queue<Data>>()
  #client: Client | undefined
  /** The consumers share it. Its commands wait for Redis to come back. */
  #consumerClient: Client | undefined

  constructor(redis: Redis, settings: QueueSettings, logger: Logger) {
    this.#redis = redis
    this.#prefix =
      redis.keyPrefix + (settings.redis.prefix ?? (redis.isCluster ? '{bull}' : 'bull'))
    this.#leaseMs = parseDuration(settings.lease)
    this.#outages = new OutageLog(logger, `The queue's Redis at ${redis.location}`)
  }

  async push({
    id,
    name,
    queue,
    data,
    priority,
    attempts,
    delayMs,
    uniqueKey,
  }: NewJob): Promise<boolean> {
    const options = {
      attempts,
      // There 1 is the highest, and a job with no priority outranks all.
      priority: 1001 - priority,
      ...(delayMs > 0 && { delay: delayMs }),
      ...(uniqueKey && { deduplication: { id: uniqueKey } }),
    }
    // add() would repeat the id in the stored options. Redis keeps a hash in its compact form only
    // while no value is over 64 bytes, and a small job then takes half the memory.
    const storedId = await this.#use(queue, (bull) =>
      bull.getBackend().addJob(new Job(bull, name, data, options, id).asJSON(), id),
    )
    return storedId === id
  }

  consume(queue: string, concurrency: number, run: RunJob): Consumer {
    const client = (this.#consumerClient ??= this.#connect({ patient: true }))
    const options = {
      queue,
      concurrency,
      run,
      prefix: this.#prefix,
      leaseMs: this.#leaseMs,
      outages: this.#outages,
      limited: (work: Promise<void>) => this.#limited(work),
    }
    return Context.detach(() => new RedisConsumer(client, options))
  }

  status(queues: readonly string[]): Promise<QueueStatus[]> {
    return this.#each(queues, async (queue) => {
      const counts = await this.#use(queue, (bull) =>
        bull.getJobCounts('waiting', 'prioritized', 'delayed', 'active', 'failed'),
      )
      const { waiting = 0, prioritized = 0, delayed = 0, active = 0, failed = 0 } = counts
      return { queue, waiting: waiting + prioritized, delayed, active, failed }
    })
  }

  async failed(queues: readonly string[], limit: number): Promise<FailedJob[]> {
    const lists = await this.#each(queues, async (queue) =>
      (await this.#use(queue, (bull) => bull.getFailed(0, limit - 1))).map((job) => ({
        id: job.id!,
        name: job.name,
        queue,
        attempts: Math.min(job.attemptsStarted - (job.data?.released ?? 0), job.opts.attempts || 1),
        failedAt: new Date(job.finishedOn ?? 0),
        error: job.failedReason,
      })),
    )
    return lists
      .flat()
      .toSorted((a, b) => b.failedAt.getTime() - a.failedAt.getTime())
      .slice(0, limit)
  }

  async retry(queues: readonly string[], ids?: readonly string[]): Promise<number> {
    let total = 0
    for (const queue of queues) {
      for (const id of ids ??
        (await this.#use(queue, (bull) => bull.getRanges(['failed'], 0, -1)))) {
        await this.#use(queue, async (bull) => {
          const job = await bull.getJob(id)
          if (!job || !(await job.isFailed())) return
          if (job.data?.released) await job.updateData({ ...job.data, released: 0 })
          await job.retry('failed', { resetAttemptsMade: true, resetAttemptsStarted: true })
          total++
        })
      }
    }
    return total
  }

  async prune(queues: readonly string[], olderThanMs: number): Promise<number> {
    let total = 0
    for (const queue of queues) {
      for (let count = BATCH; count === BATCH; total += count)
        count = (await this.#use(queue, (bull) => bull.clean(olderThanMs, BATCH, 'failed'))).length
    }
    return total
  }

  async close(): Promise<void> {
    const closing = [...this.#queues.values()].map((queue) => queue.close())
    await this.#limited(Promise.allSettled(closing)).catch(() => {})
    this.#client?.disconnect()
    this.#consumerClient?.disconnect()
  }

  #each<T>(queues: readonly string[], work: (queue: string) => Promise<T>): Promise<T[]> {
    return Promise.all(queues.map(work))
  }

  #connect(options: { patient: boolean }): Client {
    const client = Context.detach(() => reconnectingClient(this.#redis, options))
    client.on('error', (error: Error) => this.#outages.failed(redactError(error)))
    client.on('ready', () => this.#outages.succeeded())
    return client
  }

  async #use<T>(name: string, work: (queue: Queue<Data>) => Promise<T>): Promise<T> {
    const connection = (this.#client ??= this.#connect({ patient: false }))
    if (connection.status === 'reconnecting') throw this.#unavailable()
    let queue = this.#queues.get(name)
    if (!queue) {
      queue = Context.detach(() => new Queue<Data>(name, { connection, prefix: this.#prefix }))
      this.#queues.set(
        name,
        queue.on('error', () => {}),
      )
    }
    try {
      // A command that waited for the connection would still be sent after its caller gave up.
      await this.#limited(queue.waitUntilReady())
      return await this.#limited(work(queue))
    } catch (error) {
      // A queue whose first connection broke stays broken.
      if (this.#queues.get(name) === queue && this.#queues.delete(name))
        void queue.close().catch(() => {})
      throw redactError(error)
    }
  }

  #limited<T>(work: Promise<T>): Promise<T> {
    return withDeadline(work, COMMAND_LIMIT_MS, () => this.#unavailable())
  }

  #unavailable(): TenonError {
    return new TenonError(
      'TENON_QUEUE_UNAVAILABLE',
      `the queue's Redis at ${this.#redis.location} does not answer`,
    )
  }
}
