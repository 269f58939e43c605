import { ServiceProvider, TenonError } from '@tenonjs/contracts'
import { AppRoutes, type RoutePlan } from '@tenonjs/http-server/internal'
import { hasComponent, resolvePeer } from '@tenonjs/support/component'
import type { AuthSettings } from './auth-config.js'
import { misconfigured } from './errors.js'
import { Gate, PROBLEMS } from './gate.js'
import { Guards, guardSettings } from './guards/guards.js'
import { AuthMiddleware, CanMiddleware, GuardMiddleware, subjectOf } from './middleware.js'
import { OIDC_PEER } from './oidc.js'
import { Users } from './users.js'

/** Stops the boot for an unknown guard or ability, and for a route whose guard could never pass. */
export class AuthProvider extends ServiceProvider {
  readonly #settings = this.config.get<AuthSettings>('auth')

  async check(): Promise<TenonError[]> {
    const settings = this.#settings
    const routes = this.container.get(AppRoutes)
    // The server reports a broken route itself.
    const plans = (await routes.check()).length > 0 ? [] : routes.list()
    const checks = [
      ...[settings.default, ...Object.keys(settings.guards)].map(
        (name) => () => guardSettings(settings, name),
      ),
      () => Object.keys(settings.oidc).length > 0 && resolvePeer(OIDC_PEER, [import.meta.url]),
      ...plans.map((plan) => () => this.#checkRoute(plan)),
    ]
    const problems = this.container.get(Gate)[PROBLEMS]()
    for (const check of checks) {
      try {
        check()
      } catch (error) {
        if (!(error instanceof TenonError)) throw error
        if (!problems.some(({ message }) => message === error.message)) problems.push(error)
      }
    }
    return problems
  }

  async boot(): Promise<void> {
    if (hasComponent(this.config, 'session'))
      this.container.get(Guards).session.sessionToken = (await import('@tenonjs/session')).Session
  }

  #checkRoute(plan: RoutePlan): void {
    let hasSession = false
    for (const { target, args } of plan.chain.layers) {
      hasSession ||= (target as { name?: string }).name === 'SessionMiddleware'
      if (target === CanMiddleware)
        subjectOf(plan, this.container.get(Gate), args[0], args[1] as string | undefined)
      if (!((target as { prototype?: unknown }).prototype instanceof GuardMiddleware)) continue
      for (const name of args.length > 0 ? (args as string[]) : [undefined]) {
        const { driver } = guardSettings(this.#settings, name)
        if (target === AuthMiddleware && driver !== 'custom') this.container.get(Users).source()
        if (driver === 'session' && !hasSession)
          throw misconfigured(
            `${plan.route.path} asks the session guard, and has no session`,
            "Put the middleware 'web' first, or name another guard: 'auth:token'.",
          )
      }
    }
  }
}
