import {
  BeforeShutdown,
  EventDispatcher,
  Logger,
  ServiceProvider,
  type Class,
  type HealthCheck,
  type TenonError,
} from '@tenonjs/contracts'
import { HttpResponse } from '@tenonjs/http-message'
import { parseDuration, shape, type Duration, type Shape } from '@tenonjs/support'
import { withServices } from '../actions/handlers.js'
import { HttpRouter } from '../routing/http-router.js'
import { Readiness } from './readiness.js'

/** The `health` section. */
export interface HealthConfig {
  readonly enabled?: boolean
  /** The key of `server.servers` that gets the two routes. */
  readonly server?: string
  readonly livePath?: string
  readonly readyPath?: string
  /** How long each check may take. */
  readonly timeout?: Duration
  /** By name. `false` switches off one that a component added. */
  readonly checks?: Readonly<Record<string, Class<HealthCheck> | false>>
}

export const defaultHealthConfig = (): Required<HealthConfig> => ({
  enabled: false,
  server: 'http',
  livePath: '/health/live',
  readyPath: '/health/ready',
  timeout: '2s',
  checks: {},
})

const hasCheckMethod = (value: unknown): boolean =>
  typeof value === 'function' &&
  typeof (value.prototype as Partial<HealthCheck> | undefined)?.check === 'function'

export const healthShape: Shape = shape.object({
  enabled: shape.boolean(),
  server: shape.string(),
  livePath: shape.string(),
  readyPath: shape.string(),
  timeout: shape.positiveDuration(),
  checks: shape.record(
    shape.union(shape.custom('a class with a check() method', hasCheckMethod), shape.oneOf(false)),
  ),
})

const answer = (report: { readonly status: string }): HttpResponse =>
  HttpResponse.json(report, {
    status: report.status === 'ok' ? 200 : 503,
    headers: { 'cache-control': 'no-store' },
  })

/** Adds the liveness and readiness routes, if they are enabled. */
export class HealthProvider extends ServiceProvider {
  register(): void {
    const { enabled, server, livePath, readyPath, timeout } = this.#settings
    if (!enabled) return
    const timeoutMs = parseDuration(timeout)
    this.container.singleton(Readiness, (container) => {
      const logger = container.get(Logger)
      return new Readiness({ checks: this.#checks, timeoutMs, container, logger })
    })
    const ready = withServices([Readiness], (_, readiness) => readiness.report().then(answer))
    const router = this.container.get(HttpRouter).server(server)
    const meta = { openapi: false }
    router.get(livePath, () => answer({ status: 'ok' }), { name: 'health.live', meta })
    router.get(readyPath, ready, { name: 'health.ready', meta })
  }

  check(): TenonError[] {
    return this.#settings.enabled ? this.container.problems([...this.#checks.values()]) : []
  }

  boot(): void {
    if (!this.#settings.enabled) return
    const readiness = this.container.get(Readiness)
    this.container.get(EventDispatcher).listen(BeforeShutdown, () => readiness.stop(), {
      name: 'HealthProvider',
      priority: Number.MAX_SAFE_INTEGER,
    })
  }

  get #settings(): Required<HealthConfig> {
    return this.config.get('health')
  }

  /** Read late, so that other providers can still add checks while they register. */
  get #checks(): Map<string, Class<HealthCheck>> {
    const entries = Object.entries(this.#settings.checks)
    return new Map(entries.flatMap(([name, check]) => (check ? [[name, check] as const] : [])))
  }
}
