import { resolve } from 'node:path'
import { Application, Config, TenonError, type ServiceContainer } from '@tenonjs/contracts'
import { describeValue, nearestName } from '@tenonjs/support'
import type { SessionConfig } from '../session-config.js'
import { FileSessionStore } from '../stores/file-store.js'
import { MemorySessionStore } from '../stores/memory-store.js'
import type { SessionStore } from '../stores/session-store.js'
import { importDatabase, importRedis } from './import-component.js'

type StoreFactory = () => SessionStore | Promise<SessionStore>

/** Loads a driver's code and checks what it needs. It connects to nothing. */
type Driver = (container: ServiceContainer, config: SessionConfig) => Promise<StoreFactory>

const BUILT_IN: Readonly<Record<string, Driver>> = {
  memory: async () => () => new MemorySessionStore(),
  file: async (container, config) => () =>
    new FileSessionStore({ path: resolve(container.get(Application).paths.base, config.path!) }),
  async redis(container, { connection, prefix }) {
    const { RedisManager } = await importRedis(container)
    const { RedisSessionStore } = await import('../stores/redis-store.js')
    const redis = container.get(RedisManager).connection(connection)
    return () => new RedisSessionStore(redis, { prefix })
  },
  async database(container, { connection, table }) {
    const { DatabaseManager } = await importDatabase(container)
    const { DatabaseSessionStore } = await import('../stores/database-store.js')
    const database = container.get(DatabaseManager).connection(connection)
    const [problem] = database.problems()
    if (problem) throw problem
    return () => new DatabaseSessionStore(database, { table })
  },
}

export async function loadDriver(container: ServiceContainer): Promise<StoreFactory> {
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
