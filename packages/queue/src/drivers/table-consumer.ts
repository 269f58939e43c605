import { setImmediate, setTimeout as sleep } from 'node:timers/promises'
import { Context } from '@tenonjs/context'
import type { JobAbort } from '../job-abort.js'
import type { Envelope } from '../job-registry.js'
import { ClaimedJob, type Consumer, type ConsumerOptions } from './driver.js'
import type { JobRow, JobTable } from './job-table.js'
import { leaseLost, startRenewals } from './lease.js'

interface TableConsumerOptions extends ConsumerOptions {
  readonly pollMs: number
}

const WRITE_RETRY_MS = 250

/** Claims and runs the jobs of one queue in a table. */
export class TableConsumer implements Consumer {
  readonly #table: JobTable
  readonly #options: TableConsumerOptions
  /** The jobs whose handlers are running. */
  readonly #running = new Map<JobRow, JobAbort>()
  /** One for each job, until its outcome is stored. */
  readonly #unfinished = new Set<Promise<void>>()
  readonly #loop: Promise<void>
  readonly #renewals: NodeJS.Timeout
  /** Finished jobs that the next delete takes, and that delete. */
  #done: { jobs: JobRow[]; removed: Promise<void> } | undefined
  #lastRemoval: Promise<unknown> = Promise.resolve()
  #mayHaveJobs = false
  #refreshAt = 0
  #stopping = false
  #resume: (() => void) | undefined

  constructor(table: JobTable, options: TableConsumerOptions) {
    this.#table = table
    this.#options = options
    this.#renewals = startRenewals(options.leaseMs, () => this.#renew())
    this.#loop = Context.detach(() => this.#poll())
  }

  /** Looks for jobs at once, and not at the next poll. */
  wake(): void {
    this.#mayHaveJobs = true
    this.#resume?.()
  }

  running(): JobAbort[] {
    return [...this.#running.values()]
  }

  async stop(): Promise<void> {
    this.#stopping = true
    this.#resume?.()
    await this.#loop
    await Promise.all(this.#unfinished)
    clearInterval(this.#renewals)
  }

  async #poll(): Promise<void> {
    const { queue, concurrency, leaseMs, pollMs, outages } = this.#options
    while (!this.#stopping) {
      try {
        if (performance.now() >= this.#refreshAt) {
          this.#refreshAt = performance.now() + pollMs
          if (await this.#table.refresh(queue)) this.#mayHaveJobs = true
          outages.succeeded()
        }
        // Unstored outcomes count too, up to as many again, so that claims cannot outrun them.
        const free = Math.min(
          concurrency - this.#running.size,
          2 * concurrency - this.#unfinished.size,
        )
        if (this.#mayHaveJobs && free > 0 && !this.#stopping) {
          this.#mayHaveJobs = false
          const jobs = await this.#table.claim(queue, free, leaseMs)
          if (jobs.length === free) this.#mayHaveJobs = true
          for (const job of jobs) this.#start(job)
          // SQLite never yields by itself, and quick jobs end meanwhile, so the next claim is larger.
          await setImmediate()
          continue
        }
      } catch (error) {
        outages.failed(error)
      }
      if (!this.#stopping) await this.#pause(this.#refreshAt - performance.now())
    }
  }

  #pause(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.max(ms, 1)).unref()
      this.#resume = () => {
        clearTimeout(timer)
        resolve()
      }
    })
  }

  #start(job: JobRow): void {
    const finished = this.#run(job).finally(() => {
      this.#unfinished.delete(finished)
      if (this.#mayHaveJobs) this.#resume?.()
    })
    this.#unfinished.add(finished)
  }

  async #run(job: JobRow): Promise<void> {
    const { queue, run } = this.#options
    const { job_id: id, name, attempt, attempts } = job
    const claimed = new ClaimedJob({ id, name, queue, data: parse(job.data), attempt, attempts })
    this.#running.set(job, claimed.controller)
    const outcome = await run(claimed)
    this.#running.delete(job)
    if (this.#mayHaveJobs) this.#resume?.()
    if (outcome.state === 'done') return this.#remove(job)
    await this.#store(() => this.#table.settle(job, outcome))
    if (outcome.state !== 'retry') return
    this.#refreshAt = Math.min(this.#refreshAt, performance.now() + outcome.delayMs + 2)
    this.#resume?.()
  }

  /** Jobs that finish while one delete is under way share the next. */
  #remove(job: JobRow): Promise<void> {
    if (!this.#done) {
      const jobs: JobRow[] = []
      const removed = this.#lastRemoval.then(async () => {
        await setImmediate()
        this.#done = undefined
        await this.#store(() => this.#table.remove(jobs))
      })
      this.#lastRemoval = removed
      this.#done = { jobs, removed }
    }
    this.#done.jobs.push(job)
    return this.#done.removed
  }

  /** Tries for as long as the lease lasts. After that the job runs again, and so is not lost. */
  async #store(write: () => Promise<void>): Promise<void> {
    const deadline = performance.now() + this.#options.leaseMs
    for (;;) {
      try {
        return await write()
      } catch (error) {
        this.#options.outages.failed(error)
        if (this.#stopping || performance.now() > deadline) return
        await sleep(WRITE_RETRY_MS)
      }
    }
  }

  async #renew(): Promise<void> {
    if (this.#running.size === 0) return
    try {
      const lost = await this.#table.renew([...this.#running.keys()], this.#options.leaseMs)
      for (const job of lost) this.#running.get(job)?.abort(leaseLost())
    } catch (error) {
      this.#options.outages.failed(error)
    }
  }
}

/** Data that is not JSON fails its job later, as an unknown format. */
function parse(data: string): Envelope {
  try {
    return JSON.parse(data) as Envelope
  } catch {
    return {} as Envelope
  }
}
