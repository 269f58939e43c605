import type { Driver, Kysely } from 'kysely'
import type { Connections } from './connections.js'
import type { DatabaseConnectionConfig } from './database-config.js'
import { KyselyConnection } from './kysely-connection.js'
import { loadKysely } from './load-kysely.js'
import type { Route } from './route.js'
import type { TimeLimits } from './transaction.js'

const PARTS = { postgres: 'Postgres', mysql: 'Mysql', sqlite: 'Sqlite' } as const

/** A Kysely instance whose queries follow `route`. */
export function createKysely<T>(
  connections: Connections,
  route: Route,
  limits: TimeLimits,
  { plugins = [], log }: Pick<DatabaseConnectionConfig, 'plugins' | 'log'> = {},
): Kysely<T> {
  const kysely = loadKysely()
  const prefix = PARTS[connections.dialect]
  const driver: Driver = {
    init: async () => {},
    acquireConnection: async () => new KyselyConnection(connections, route, limits),
    beginTransaction: (connection: KyselyConnection, settings) => connection.begin(settings),
    commitTransaction: (connection: KyselyConnection) => connection.end(true),
    rollbackTransaction: (connection: KyselyConnection) => connection.end(false),
    releaseConnection: async (connection: KyselyConnection) => connection.release(),
    destroy: () => connections.close(),
  }
  return new kysely.Kysely<T>({
    plugins: [...plugins],
    log,
    dialect: {
      createDriver: () => driver,
      createAdapter: () => new kysely[`${prefix}Adapter`](),
      createQueryCompiler: () => new kysely[`${prefix}QueryCompiler`](),
      createIntrospector: (db) => new kysely[`${prefix}Introspector`](db),
    },
  })
}
