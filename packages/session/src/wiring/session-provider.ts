import { ServiceProvider, TenonError, type ServiceProviderHooks } from '@tenonjs/contracts'
import type { SessionConfig } from '../session-config.js'
import { SessionCookie } from '../session-cookie.js'
import { DEFAULTS } from '../session-options.js'
import { loadDriver } from './drivers.js'

/** Reports a driver or a cookie that cannot work, along with the app's other wiring mistakes. */
export class SessionProvider extends ServiceProvider implements ServiceProviderHooks {
  async check(): Promise<TenonError[]> {
    const { driver = '', drivers = {}, cookie } = this.config.get<SessionConfig>('session')
    const problems = Object.hasOwn(drivers, driver)
      ? this.container.problems([drivers[driver]!])
      : []
    const checks = [
      () => loadDriver(this.container),
      () => new SessionCookie(DEFAULTS.lifetime, cookie),
    ]
    for (const check of checks) {
      try {
        await check()
      } catch (error) {
        if (!(error instanceof TenonError)) throw error
        problems.push(error)
      }
    }
    return problems
  }
}
