import { Context, EntryPoints } from '@tenonjs/context'
import {
  Locale,
  Logger,
  sanitizeError,
  TenonError,
  type ServiceContainer,
} from '@tenonjs/contracts'
import { MAX_TIMER_MS, parseDuration } from '@tenonjs/support'
import { backoffMs } from '@tenonjs/support/component'
import { RELEASED, type ClaimedJob, type Outcome } from './drivers/driver.js'
import { JobAbort } from './job-abort.js'
import type { JobDefinition, JobRegistry } from './job-registry.js'
import type { JobContext, JobHandler } from './job.js'

const MAX_ERROR_LENGTH = 8000
const DEFAULT_TIMEOUT_MS = 300_000

/** A job whose payload could be read, and fits its schema. */
interface Prepared {
  readonly job: JobDefinition
  readonly payload: unknown
}

/** A failure that no further attempt can mend. */
class PermanentFailure extends TenonError {
  constructor(reason: string) {
    super('TENON_JOB_FAILED', reason)
  }
}

/** The reason that a job's signal carries when shutdown can wait no longer. */
export class ShuttingDown extends TenonError {
  constructor() {
    super('TENON_APP_CLOSED', 'the worker is shutting down, and the job will run again')
  }
}

function describe(thrown: unknown): string {
  const { stack, message } = sanitizeError(thrown)
  return (stack ?? message).slice(0, MAX_ERROR_LENGTH).replaceAll(/[\0\p{Surrogate}]/gu, '\uFFFD')
}

/** A class, since an object literal with a getter is slow to make. */
class Attempt implements JobContext {
  readonly id: string
  readonly name: string
  readonly queue: string
  readonly attempt: number
  readonly attempts: number
  readonly #controller: JobAbort

  constructor(claimed: ClaimedJob) {
    this.id = claimed.id
    this.name = claimed.name
    this.queue = claimed.queue
    this.attempt = claimed.attempt
    this.attempts = claimed.attempts
    this.#controller = claimed.controller
  }

  get signal(): AbortSignal {
    return this.#controller.signal
  }

  fail(this: void, reason: string): never {
    throw new PermanentFailure(reason)
  }
}

/** Runs one attempt of a job in a context of its own, and says what becomes of the job. */
export class JobRunner {
  readonly #registry: JobRegistry
  readonly #container: ServiceContainer
  readonly #entryPoints: EntryPoints

  constructor(registry: JobRegistry, container: ServiceContainer) {
    this.#registry = registry
    this.#container = container
    this.#entryPoints = container.get(EntryPoints)
  }

  /** Never rejects. */
  async run(claimed: ClaimedJob): Promise<Outcome> {
    const { id, name, queue, data, attempt, attempts, controller } = claimed
    const job = this.#registry.named(name)
    const entry = {
      kind: 'job',
      name: job ? name : 'unknown',
      id,
      attributes: { 'messaging.destination.name': queue, 'messaging.message.id': id },
      headers: data?.headers,
    }
    let outcome: Outcome = RELEASED
    const work = async (): Promise<void> => {
      if (typeof data?.locale === 'string') Context.set(Locale, data.locale)
      let prepared: Prepared | undefined
      try {
        if (!job) throw new PermanentFailure(`this release has no job "${name}"`)
        let payload = this.#registry.decode(name, data)
        if (job.schema) payload = await this.#registry.validate(job, payload)
        prepared = { job, payload }
        if (attempt > attempts)
          throw new PermanentFailure('the worker ended or went silent during the last attempt')
        await this.#call(job, controller, (handler) =>
          handler.handle(payload as never, new Attempt(claimed)),
        )
        outcome = { state: 'done' }
      } catch (error) {
        if (controller.reason instanceof ShuttingDown) return
        outcome = await this.#failed(claimed, prepared, error)
        // Only so that the trace shows the failure.
        throw error
      }
    }
    try {
      await this.#entryPoints.run(entry, work)
    } catch {
      // The outcome says it. If the app has closed, the job is put back.
    }
    return outcome
  }

  async #failed(
    { name, attempt, attempts, controller: { reason } }: ClaimedJob,
    prepared: Prepared | undefined,
    error: unknown,
  ): Promise<Outcome> {
    const logger = this.#container.get(Logger)
    const fields = { job: name, attempt, error }
    // The outcome is then the new holder's, and the driver ignores this one.
    const isLost = reason instanceof TenonError && reason.code === 'TENON_JOB_LEASE_LOST'
    if (isLost || (prepared && attempt < attempts && !(error instanceof PermanentFailure))) {
      logger.warn('A job failed, and will run again', fields)
      const delayMs = backoffMs(prepared?.job.backoff ?? '1s', attempt)
      return { state: 'retry', error: describe(error), delayMs }
    }
    logger.error('A job failed for good', fields)
    if (prepared) {
      const { job, payload } = prepared
      await this.#call(job, new JobAbort(), (handler) =>
        handler.failed?.(payload as never, error),
      ).catch((thrown: unknown) =>
        logger.error("A job's failed() threw", { job: name, error: thrown }),
      )
    }
    return { state: 'failed', error: describe(error) }
  }

  /** Builds the job's handler and waits for `use` of it, until the job's timeout or an abort. */
  #call(
    { name, target, timeout }: JobDefinition,
    controller: JobAbort,
    use: (handler: JobHandler) => unknown,
  ): Promise<void> {
    const ms = timeout === undefined ? DEFAULT_TIMEOUT_MS : parseDuration(timeout)
    return controller.race(
      () => this.#container.getAsync(target).then(use),
      Math.min(ms, MAX_TIMER_MS),
      () =>
        new TenonError(
          'TENON_JOB_TIMEOUT',
          `the job ${name} ran for longer than ${timeout ?? '5m'}`,
        ),
    )
  }
}
