export type { ColumnType, Generated, Insertable, Kysely, Selectable, Updateable } from 'kysely'
export { ConfigProvider } from './config-provider.js'
export type { DatabaseOptions } from './connections.js'
export type {
  DatabaseConnectionConfig,
  DatabaseConfig,
  MigratorOptions,
} from './database-config.js'
export { DatabaseManager } from './database-manager.js'
export { Database, type Tables } from './database.js'
export { sql } from './load-kysely.js'
export type { Dialect } from './location.js'
export { createMigrator } from './migrations/app-migrations.js'
export type { Migration, MigrationDatabase, MigrationSource } from './migrations/migration.js'
export {
  Migrator,
  type MigrateOptions,
  type MigrationStatus,
  type RollbackOptions,
} from './migrations/migrator.js'
export { writeMigration } from './migrations/write-migration.js'
export { QueryError } from './query-error.js'
export type { QueryFailure } from './refusal.js'
export type { TransactionOptions } from './transaction-options.js'
export { Transactional, type TransactionalOptions } from './transactional.js'
