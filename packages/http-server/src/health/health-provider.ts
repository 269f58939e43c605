import {
  BeforeShutdown,
  EventDispatcher,
  Logger,
  ServiceProvider,
  type Application,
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
  readonly #settings: Required<HealthConfig>
  readonly #checks = new Map<string, Class<HealthCheck>>()

  constructor(app: Application) {
    super(app)
    this.#settings = app.config.get('health')
  }

  register(): void {
    const { enabled, server, livePath, readyPath, timeout, checks } = this.#settings
    if (!enabled) return
    for (const [name, check] of Object.entries(checks)) if (check) this.#checks.set(name, check)
    const options = { checks: this.#checks, timeoutMs: parseDuration(timeout) }
    this.container.singleton(
      Readiness,
      (container) => new Readiness({ ...options, container, logger: container.get(Logger) }),
    )
    const ready = withServices([Readiness], async (_, readiness) =>
      answer(await readiness.report()),
    )
    const router = this.container.get(HttpRouter).server(server)
    router.get(livePath, () => answer({ status: 'ok' }), { name: 'health.live' })
    router.get(readyPath, ready, { name: 'health.ready' })
  }

  check(): TenonError[] {
    return this.#checks.size > 0 ? this.container.problems([...this.#checks.values()]) : []
  }

  boot(): void {
    if (!this.#settings.enabled) return
    const readiness = this.container.get(Readiness)
    this.container.get(EventDispatcher).listen(BeforeShutdown, () => readiness.stop(), {
      name: 'HealthProvider',
      priority: Number.MAX_SAFE_INTEGER,
    })
  }
}
