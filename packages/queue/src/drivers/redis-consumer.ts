import type { reconnectingClient } from '@tenonjs/redis/internal'
import { redactError } from '@tenonjs/support/component'
import { ErrorCode, Job, UnrecoverableError, WaitingError, Worker, type JobJson } from 'bullmq'
import type { JobAbort } from '../job-abort.js'
import type { Envelope } from '../job-registry.js'
import {
  ClaimedJob,
  RELEASED,
  type Consumer,
  type ConsumerOptions,
  type Outcome,
} from './driver.js'
import { leaseLost, startRenewals } from './lease.js'

/** BullMQ counts every start of a job. Those that a shutdown cut short are no attempts. */
export type Data = Envelope & { readonly released?: number }
export type Client = ReturnType<typeof reconnectingClient>

interface RedisConsumerOptions extends ConsumerOptions {
  readonly prefix: string
  /** Rejects if Redis takes too long over `work`. */
  readonly limited: (work: Promise<void>) => Promise<void>
}

interface RunningJob {
  readonly job: Job<Data>
  readonly token: string
  readonly controller: JobAbort
  readonly outcome: Promise<Outcome>
}

/** One unit of the concurrency. It outlasts its jobs, since a Set of those would burden the GC. */
interface Slot {
  running: RunningJob | undefined
}

/** How BullMQ refuses an outcome that comes after the end of the lease. */
const TOO_LATE: ReadonlySet<unknown> = new Set([
  ErrorCode.JobNotExist,
  ErrorCode.JobNotInState,
  ErrorCode.JobLockNotExist,
  ErrorCode.JobLockMismatch,
])

class ManualWorker extends Worker<Data> {
  /** Completes a job, and claims the next one with the same command. */
  async completeAndClaim(job: Job<Data>, token: string): Promise<Job<Data> | undefined> {
    // Only a job from a plain BullMQ client can ask to be kept.
    const { removeOnComplete = true } = job.opts
    const { result } = await this.getBackend().moveToCompleted(
      job,
      undefined,
      removeOnComplete,
      token,
      !this.closing,
    )
    const [next, id] = (result ?? []) as [JobJson?, string?]
    if (!next) return undefined
    // The slower way also plans the next job of a BullMQ scheduler.
    return next.repeatJobKey
      ? this.nextJobFromJobData(next, id, token)
      : Job.fromJSON(this, next, id)
  }
}

/**
 * Runs the jobs of one queue in BullMQ. BullMQ's worker waits for a job, and brings back stalled
 * ones. This class stores the outcome, and goes on with the jobs that wait. The worker's own loop
 * would make dozens of promises for each, and before Node 24 `AsyncLocalStorage` slows every one.
 */
export class RedisConsumer implements Consumer {
  readonly #options: RedisConsumerOptions
  readonly #worker: ManualWorker
  readonly #slots = new Set<Slot>()
  readonly #renewals: NodeJS.Timeout

  constructor(client: Client, options: RedisConsumerOptions) {
    const { queue, prefix, concurrency, leaseMs } = options
    this.#options = options
    this.#worker = new ManualWorker(queue, (job, token) => this.#work(job, token!), {
      connection: client,
      prefix,
      concurrency,
      lockDuration: leaseMs,
      skipLockRenewal: true,
      stalledInterval: Math.ceil(leaseMs / 2),
      // The job's own attempts decide.
      maxStalledCount: Number.MAX_SAFE_INTEGER,
      runRetryDelay: 1000,
    })
    this.#worker.on('error', (error) => this.#report(error))
    this.#renewals = startRenewals(leaseMs, () => this.#renew())
  }

  running(): JobAbort[] {
    return this.#runningJobs().map(({ controller }) => controller)
  }

  async stop(): Promise<void> {
    const closed = this.#worker.close().catch(() => {})
    await Promise.all(this.#runningJobs().map(({ outcome }) => outcome))
    clearInterval(this.#renewals)
    // With Redis down, close() never ends. The leases then bring the jobs back.
    await this.#options.limited(closed).catch(() => {
      const backend = this.#worker.getBackend()
      backend.disconnectBlocking(false).catch(() => {})
    })
  }

  /** Runs `first` and the jobs behind it, until none is waiting or one does not succeed. */
  async #work(first: Job<Data>, token: string): Promise<never> {
    const slot: Slot = { running: undefined }
    this.#slots.add(slot)
    try {
      let job: Job<Data> | undefined = first
      while (job) {
        slot.running = this.#start(job, token)
        const outcome = await slot.running.outcome
        slot.running = undefined
        if (outcome.state !== 'done') {
          await settle(job, token, outcome)
          break
        }
        job = await this.#worker.completeAndClaim(job, token)
      }
    } catch (error) {
      // Either another worker has the job, or it runs again when its lease ends.
      if (!TOO_LATE.has((error as { code?: unknown }).code)) this.#report(error)
    }
    this.#slots.delete(slot)
    // This tells BullMQ that the job has been moved on, so it has nothing to store.
    throw new WaitingError()
  }

  #start(job: Job<Data>, token: string): RunningJob {
    const { id = '', name, data } = job
    const claimed = new ClaimedJob({
      id,
      name,
      queue: this.#options.queue,
      data,
      attempt: job.attemptsStarted - (data?.released ?? 0),
      attempts: job.opts.attempts || 1,
    })
    return { job, token, controller: claimed.controller, outcome: this.#run(job, claimed) }
  }

  #run(job: Job<Data>, claimed: ClaimedJob): Promise<Outcome> {
    // It was claimed just before the stop.
    if (this.#worker.closing) return Promise.resolve(RELEASED)
    // It is the parent in a BullMQ flow, and a child has failed.
    if (job.deferredFailure) return Promise.resolve({ state: 'failed', error: job.deferredFailure })
    return this.#options.run(claimed)
  }

  #runningJobs(): RunningJob[] {
    return [...this.#slots].flatMap(({ running }) => running ?? [])
  }

  async #renew(): Promise<void> {
    const renewals = this.#runningJobs().map(async ({ job, token, controller }) => {
      if (!(await job.extendLock(token, this.#options.leaseMs))) controller.abort(leaseLost())
    })
    await Promise.all(renewals).catch((error: unknown) => this.#report(error))
  }

  #report(error: unknown): void {
    this.#options.outages.failed(redactError(error))
  }
}

async function settle(
  job: Job<Data>,
  token: string,
  outcome: Exclude<Outcome, { state: 'done' }>,
): Promise<void> {
  if (outcome.state === 'released') {
    await job.updateData({ ...job.data, released: (job.data?.released ?? 0) + 1 })
    if (outcome.delayMs > 0) await job.moveToDelayed(Date.now() + outcome.delayMs, token)
    else await job.moveToWait(token)
    return
  }
  if (outcome.state === 'retry') job.opts.backoff = { type: 'fixed', delay: outcome.delayMs }
  const Failure = outcome.state === 'retry' ? Error : UnrecoverableError
  await job.moveToFailed(Object.assign(new Failure(outcome.error), { stack: outcome.error }), token)
}
