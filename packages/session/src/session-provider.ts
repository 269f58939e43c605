import { resolve } from 'node:path'
import {
  Application,
  Config,
  ServiceProvider,
  TenonError,
  type ServiceContainer,
  type ServiceProviderHooks,
  type Token,
} from '@tenonjs/contracts'
import { describeValue, nearestName } from '@tenonjs/support'
import type { SessionConfig } from './session-config.js'
import { SessionCookie } from './session-cookie.js'
import { DEFAULTS } from './session-options.js'
import { FileSessionStore } from './stores/file-store.js'
import { MemorySessionStore } from './stores/memory-store.js'
import type { SessionStore } from './stores/session-store.js'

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

type StoreFactory = () => SessionStore | Promise<SessionStore>

/** Loads a driver's code and checks what it needs. It connects to nothing. */
type Driver = (container: ServiceContainer, config: SessionConfig) => Promise<StoreFactory>

const BUILT_IN: Readonly<Record<string, Driver>> = {
  memory: async () => () => new MemorySessionStore(),
  file: async (container, config) => () =>
    new FileSessionStore({ path: resolve(container.get(Application).paths.base, config.path!) }),
  async redis(container, { connection, prefix }) {
    const { RedisManager } = await importRedis(container)
    const { RedisSessionStore } = await import('./stores/redis-store.js')
    const redis = container.get(RedisManager).connection(connection)
    return () => new RedisSessionStore(redis, { prefix })
  },
  async database(container, { connection, table }) {
    const { DatabaseManager } = await importDatabase(container)
    const { DatabaseSessionStore } = await import('./stores/database-store.js')
    const database = container.get(DatabaseManager).connection(connection)
    const [problem] = database.problems()
    if (problem) throw problem
    return () => new DatabaseSessionStore(database, { table })
  },
}

async function loadDriver(container: ServiceContainer): Promise<StoreFactory> {
  const config = container.get(Config).get<SessionConfig>('session')
  const { driver = '', drivers = {} } = config
  if (Object.hasOwn(drivers, driver)) return () => container.getAsync(drivers[driver]!)
  if (Object.hasOwn(BUILT_IN, driver)) return await BUILT_IN[driver]!(container, config)
  const names = Object.keys({ ...BUILT_IN, ...drivers })
  const nearest = nearestName(driver, names)
  const summary = `there is no session driver named ${describeValue(driver)}`
  throw new TenonError('TENON_SESSION_UNKNOWN_DRIVER', summary, {
    details: nearest ? [`Did you mean "${nearest}"?`] : [],
    hint: `Set SESSION_DRIVER or session.driver to one of: ${names.join(', ')}.`,
  })
}

export async function createStore(container: ServiceContainer): Promise<SessionStore> {
  const create = await loadDriver(container)
  return await create()
}

/**
 * Loads an optional peer, and checks that the app uses it.
 * @param service One of its services. The package may be within reach and yet not be the app's.
 */
async function importComponent<Exports>(
  container: ServiceContainer,
  name: string,
  load: () => Promise<Exports>,
  service: (exports: Exports) => Token,
): Promise<Exports> {
  let cause: unknown
  try {
    const exports = await load()
    if (container.has(service(exports))) return exports
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error
    cause = error
  }
  const summary = `the ${name} session driver needs @tenonjs/${name}, which this app does not have`
  throw new TenonError('TENON_SESSION_DRIVER_MISSING', summary, {
    hint: `Run "npm install @tenonjs/${name}", and keep it out of tenon.dontDiscover.`,
    cause,
  })
}

const importRedis = (container: ServiceContainer): Promise<typeof import('@tenonjs/redis')> =>
  importComponent(
    container,
    'redis',
    () => import('@tenonjs/redis'),
    (it) => it.RedisManager,
  )

export const importDatabase = (
  container: ServiceContainer,
): Promise<typeof import('@tenonjs/database')> =>
  importComponent(
    container,
    'database',
    () => import('@tenonjs/database'),
    (it) => it.DatabaseManager,
  )
