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
import type { ClaimedJob, Outcome } from './drivers/driver.js'
import type { JobDefinition, JobRegistry } from './job-registry.js'
import type { JobContext } from './job.js'

const MAX_ERROR_LENGTH = 8000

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

/** Runs one attempt of a job in a context of its own, and says what becomes of the job. */
export class JobRunner {
  readonly #registry: JobRegistry
  readonly #container: ServiceContainer

  constructor(registry: JobRegistry, container: ServiceContainer) {
    this.#registry = registry
    this.#container = container
  }

  /** Never rejects. */
  async run(claimed: ClaimedJob): Promise<Outcome> {
    const { id, name, queue, data } = claimed
    const attributes = { 'messaging.destination.name': queue, 'messaging.message.id': id }
    let outcome: Outcome = { state: 'released', delayMs: 0 }
    const attempt = async (): Promise<void> => {
      if (typeof data?.locale === 'string') Context.set(Locale, data.locale)
      const result = await this.#attempt(claimed)
      outcome = result.outcome
      // Thrown only so that the trace shows the failure.
      if ('error' in result) throw result.error
    }
    const entry = {
      kind: 'job',
      name: this.#registry.named(name) ? name : 'unknown',
      id,
      attributes,
      headers: data?.headers,
    }
    await this.#container
      .get(EntryPoints)
      .run(entry, attempt)
      .catch(() => {})
    return outcome
  }

  async #attempt(claimed: ClaimedJob): Promise<{ outcome: Outcome; error?: unknown }> {
    const { name, attempt, attempts, controller } = claimed
    const job = this.#registry.named(name)
    let prepared: { payload: unknown } | undefined
    try {
      if (!job) throw new PermanentFailure(`this release has no job "${name}"`)
      prepared = {
        payload: await this.#registry.validate(job, this.#registry.decode(name, claimed.data)),
      }
      if (attempt > attempts)
        throw new PermanentFailure('the worker ended or went silent during the last attempt')
      await this.#handle(job, prepared.payload, claimed)
      return { outcome: { state: 'done' } }
    } catch (error) {
      const reason: unknown = controller.signal.reason
      if (reason instanceof ShuttingDown) return { outcome: { state: 'released', delayMs: 0 } }
      const logger = this.#container.get(Logger)
      const fields = { job: name, attempt, error }
      // The outcome is then the new holder's, and the driver ignores this one.
      const isLost = reason instanceof TenonError && reason.code === 'TENON_JOB_LEASE_LOST'
      if (isLost || (prepared && attempt < attempts && !(error instanceof PermanentFailure))) {
        logger.warn('A job failed, and will run again', fields)
        return {
          outcome: {
            state: 'retry',
            error: describe(error),
            delayMs: backoffMs(job?.backoff ?? '1s', attempt),
          },
          error,
        }
      }
      logger.error('A job failed for good', fields)
      if (job && prepared) await this.#reportFailure(job, prepared.payload, error)
      return { outcome: { state: 'failed', error: describe(error) }, error }
    }
  }

  async #handle(job: JobDefinition, payload: unknown, claimed: ClaimedJob): Promise<void> {
    const { id, name, queue, attempt, attempts, controller } = claimed
    const { signal } = controller
    const fail = (reason: string): never => {
      throw new PermanentFailure(reason)
    }
    const context: JobContext = { id, name, queue, attempt, attempts, signal, fail }
    await this.#within(job, controller, async () =>
      (await this.#container.getAsync(job.target)).handle(payload as never, context),
    )
  }

  async #reportFailure(job: JobDefinition, payload: unknown, cause: unknown): Promise<void> {
    const report = async (): Promise<unknown> =>
      (await this.#container.getAsync(job.target)).failed?.(payload as never, cause)
    await this.#within(job, new AbortController(), report).catch((error: unknown) => {
      this.#container.get(Logger).error("A job's failed() threw", { job: job.name, error })
    })
  }

  /** Waits for `work` until the job's timeout, or until the controller aborts. */
  #within(
    { name, timeout = '5m' }: JobDefinition,
    controller: AbortController,
    work: () => Promise<unknown>,
  ): Promise<unknown> {
    const { signal } = controller
    const expire = (): void =>
      controller.abort(
        new TenonError('TENON_JOB_TIMEOUT', `the job ${name} ran for longer than ${timeout}`),
      )
    const timer = setTimeout(expire, Math.min(parseDuration(timeout), MAX_TIMER_MS))
    return new Promise((resolve, reject) => {
      signal.throwIfAborted()
      signal.addEventListener('abort', () => reject(signal.reason as Error))
      work().then(resolve, reject)
    }).finally(() => clearTimeout(timer))
  }
}
