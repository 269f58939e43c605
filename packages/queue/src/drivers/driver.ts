import type { OutageLog } from '@tenonjs/support/component'
import { JobAbort } from '../job-abort.js'
import type { Envelope } from '../job-registry.js'

export interface NewJob {
  readonly id: string
  readonly name: string
  readonly queue: string
  readonly data: Envelope
  readonly priority: number
  readonly attempts: number
  readonly delayMs: number
  readonly uniqueKey: string | undefined
}

/**
 * A job that a worker holds. It is a class because V8 would move an object literal made here to
 * the old generation, where it keeps all of its attempt's garbage alive until a full GC.
 */
export class ClaimedJob {
  readonly id: string
  readonly name: string
  readonly queue: string
  readonly data: Envelope
  /** Above `attempts` if the last one's worker died. */
  readonly attempt: number
  readonly attempts: number
  /** Aborted by the driver when the lease is lost, and by the worker for its own reasons. */
  readonly controller = new JobAbort()

  constructor(job: Omit<ClaimedJob, 'controller'>) {
    this.id = job.id
    this.name = job.name
    this.queue = job.queue
    this.data = job.data
    this.attempt = job.attempt
    this.attempts = job.attempts
  }
}

export type Outcome =
  | { readonly state: 'done' }
  | { readonly state: 'failed'; readonly error: string }
  | { readonly state: 'retry'; readonly error: string; readonly delayMs: number }
  /** Put back, and the attempt does not count. */
  | { readonly state: 'released'; readonly delayMs: number }

export const RELEASED: Outcome = { state: 'released', delayMs: 0 }

/** Never rejects. */
export type RunJob = (job: ClaimedJob) => Promise<Outcome>

export interface ConsumerOptions {
  readonly queue: string
  readonly concurrency: number
  readonly leaseMs: number
  readonly outages: OutageLog
  readonly run: RunJob
}

export interface Consumer {
  /** One for each job whose handler is running. */
  running(): JobAbort[]
  /** Takes no more jobs, and resolves when the running ones have ended and their outcome is stored. */
  stop(): Promise<void>
}

export interface QueueStatus {
  queue: string
  waiting: number
  delayed: number
  active: number
  failed: number
}

export interface FailedJob {
  id: string
  name: string
  queue: string
  attempts: number
  failedAt: Date
  /** The last error, with its stack. */
  error: string
}

export interface QueueDriver {
  /** It joins the open transaction of the queue's database. @returns false for a duplicate. */
  push(job: NewJob): Promise<boolean>
  consume(queue: string, concurrency: number, run: RunJob): Consumer
  status(queues: readonly string[]): Promise<QueueStatus[]>
  /** The newest first. */
  failed(queues: readonly string[], limit: number): Promise<FailedJob[]>
  /** Without ids, all of them. @returns how many. */
  retry(queues: readonly string[], ids?: readonly string[]): Promise<number>
  prune(queues: readonly string[], olderThanMs: number): Promise<number>
  close(): Promise<void>
}
