import {
  Application,
  BeforeServerStart,
  Config,
  Logger,
  type ComponentConfig,
} from '@tenonjs/contracts'
import { Frequency } from '@tenonjs/pool'
import { env } from '@tenonjs/support'
import { genMigration, migrate, migrateRollback, migrateStatus } from './commands.js'
import { databaseShape, EMBEDDED_URL, type DatabaseConfig } from './database-config.js'
import { DatabaseHealthCheck } from './database-health-check.js'
import { DatabaseManager } from './database-manager.js'
import { DatabaseProvider, warnOfMemoryDatabases } from './database-provider.js'
import { Database } from './database.js'
import { createMigrator } from './migrations/migration-files.js'
import { Migrator } from './migrations/migrator.js'
import { TransactionalAspect } from './transactional.js'

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      {
        provide: DatabaseManager,
        inject: [Application, Config, Logger, Frequency],
        useFactory: (container) =>
          new DatabaseManager(container.get(Config).get('database'), {
            basePath: container.get(Application).paths.base,
            logger: container.get(Logger),
            frequency: container.get(Frequency),
          }),
      },
      {
        provide: Database,
        inject: [DatabaseManager],
        useFactory: (container) => container.get(DatabaseManager).connection(),
      },
      {
        provide: Migrator,
        inject: [Application, DatabaseManager],
        useFactory: (container) => createMigrator(container.get(Application)),
      },
    ],
    providers: [DatabaseProvider],
    listeners: [
      {
        event: BeforeServerStart,
        handle: ({ app }: BeforeServerStart) => warnOfMemoryDatabases(app.container),
      },
    ],
    aspects: [TransactionalAspect],
    commands: [migrate, migrateRollback, migrateStatus, genMigration],
    health: { checks: { database: DatabaseHealthCheck } },
    publish: [
      {
        id: 'config',
        description: 'Database settings',
        source: new URL('../publish/database.ts', import.meta.url),
        destination: 'config/autoload/database.ts',
      },
    ],
    configSchemas: { database: databaseShape },
    database: {
      default: 'default',
      connections: { default: { url: env('DATABASE_URL', EMBEDDED_URL) } },
    } satisfies DatabaseConfig,
  }
}
