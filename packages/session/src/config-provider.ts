import { Config, Logger, type ComponentConfig, type ServiceContainer } from '@tenonjs/contracts'
import { env } from '@tenonjs/support'
import { gcCommand, tableCommand } from './commands.js'
import { currentSession } from './current-session.js'
import { CsrfMiddleware } from './http/csrf-middleware.js'
import { FormMiddleware } from './http/form-middleware.js'
import { SessionMiddleware } from './http/session-middleware.js'
import { viewHelpers } from './http/view-helpers.js'
import { SESSION_SHAPE, type SessionConfig } from './session-config.js'
import { SessionManager } from './session-manager.js'
import { DEFAULTS } from './session-options.js'
import { createStore, SessionProvider, SessionWorkersWarning } from './session-provider.js'
import { Session } from './session.js'
import { SessionStore } from './stores/session-store.js'

function createManager(container: ServiceContainer): SessionManager {
  const config = container.get(Config).get<SessionConfig>('session')
  const { lifetime, cookie, maxSize, timeout, sweepInterval } = config
  const logger = container.get(Logger)
  const options = { lifetime, cookie, maxSize, timeout, sweepInterval, logger }
  return new SessionManager(container.get(SessionStore), options)
}

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      { provide: SessionStore, useFactory: createStore },
      { provide: SessionManager, useFactory: createManager, inject: [SessionStore] },
      { provide: Session, scope: 'scoped', managed: false, useFactory: currentSession },
    ],
    providers: [SessionProvider],
    listeners: [SessionWorkersWarning],
    commands: [gcCommand, tableCommand],
    middlewares: {
      aliases: { session: SessionMiddleware, csrf: CsrfMiddleware, forms: FormMiddleware },
      groups: { web: [SessionMiddleware, CsrfMiddleware] },
    },
    view: { shared: viewHelpers },
    session: {
      ...DEFAULTS,
      driver: env('SESSION_DRIVER', 'file'),
      drivers: {},
      path: 'storage/sessions',
      prefix: 'session:',
      table: 'sessions',
      previousUrl: true,
      csrf: { except: [] },
    } satisfies SessionConfig,
    configSchemas: { session: SESSION_SHAPE },
    publish: [
      {
        id: 'config',
        description: 'Session and CSRF settings',
        source: new URL('../publish/session.ts', import.meta.url),
        destination: 'config/autoload/session.ts',
      },
    ],
  }
}
