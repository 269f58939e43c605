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
import { parseDuration } from '@tenonjs/support'
import { HttpRouter } from '../routing/http-router.js'
import { withServices } from '../routing/route-handler.js'
import type { HealthConfig } from './health-config.js'
import { Readiness } from './readiness.js'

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
    router.get(livePath, () => answer({ status: 'ok' }), { name: 'health.live' })
    router.get(readyPath, ready, { name: 'health.ready' })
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
