export type { ColumnType, Generated, Insertable, Kysely, Selectable, Updateable } from 'kysely'
export { ConfigProvider } from './config-provider.js'
export type { DatabaseOptions } from './connection-pool.js'
export type {
  DatabaseConnectionConfig,
  DatabaseConfig,
  MigratorOptions,
} from './database-config.js'
export { DatabaseManager } from './database-manager.js'
export { Database, type Tables } from './database.js'
export { json } from './json.js'
export { sql } from './load-kysely.js'
export type { Dialect } from './database-url.js'
export { createMigrator, writeMigration } from './migrations/migration-files.js'
export type { Migration, MigrationDatabase, MigrationSource } from './migrations/migration.js'
export {
  Migrator,
  type MigrateOptions,
  type MigrationStatus,
  type RollbackOptions,
} from './migrations/migrator.js'
export { cursorPaginate, type CursorOptions, type CursorPage } from './pagination/by-cursor.js'
export { paginate, type Page, type PageOptions } from './pagination/by-number.js'
export { QueryError, type QueryFailure } from './query-error.js'
export type { TransactionOptions } from './transaction.js'
export { Transactional, type TransactionalOptions } from './transactional.js'
