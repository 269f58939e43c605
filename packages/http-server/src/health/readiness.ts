import { Context } from '@tenonjs/context'
import {
  TenonError,
  type Class,
  type HealthCheck,
  type Logger,
  type ServiceContainer,
} from '@tenonjs/contracts'
import { withDeadline } from '@tenonjs/support'

type Status = 'ok' | 'failed'

export interface ReadinessReport {
  readonly status: Status | 'stopping'
  readonly checks: Readonly<Record<string, Status>>
}

export interface ReadinessOptions {
  readonly checks: ReadonlyMap<string, Class<HealthCheck>>
  readonly timeoutMs: number
  readonly container: ServiceContainer
  readonly logger: Logger
}

/** Runs the readiness checks. Probes that overlap share one run, so they cannot flood a service. */
export class Readiness {
  readonly #options: ReadinessOptions
  #running: Promise<ReadinessReport> | undefined
  #stopping = false

  constructor(options: ReadinessOptions) {
    this.#options = options
  }

  stop(): void {
    this.#stopping = true
  }

  async report(): Promise<ReadinessReport> {
    if (this.#stopping) return { status: 'stopping', checks: {} }
    this.#running ??= this.#runAll().finally(() => (this.#running = undefined))
    return this.#running
  }

  async #runAll(): Promise<ReadinessReport> {
    const results = await Promise.all(
      [...this.#options.checks].map(
        async ([name, check]) => [name, await this.#run(name, check)] as const,
      ),
    )
    const status = results.every(([, result]) => result === 'ok') ? 'ok' : 'failed'
    return { status, checks: Object.fromEntries(results) }
  }

  async #run(name: string, check: Class<HealthCheck>): Promise<Status> {
    const { container, timeoutMs, logger } = this.#options
    const tooSlow = (): TenonError =>
      new TenonError('TENON_HEALTH_TIMEOUT', `the check "${name}" took over ${timeoutMs} ms`, {
        hint: 'Look at the service that it checks, or raise health.timeout.',
      })
    try {
      // In a context of its own, because the probe that started the run may leave before it ends.
      const work = Context.run(async () => (await container.getAsync(check)).check(), container)
      if ((await withDeadline(work, timeoutMs, tooSlow)) !== false) return 'ok'
      logger.warn('A readiness check failed', { check: name })
    } catch (error) {
      logger.warn('A readiness check failed', { check: name, error })
    }
    return 'failed'
  }
}
