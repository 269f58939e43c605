import { TenonError } from '@tenonjs/contracts'
import type { ColumnDefinitionBuilder, Kysely } from 'kysely'
import type { Dialect } from '../location.js'

export type UntypedKysely = Kysely<Record<string, Record<string, unknown>>>

/** What a migration gets. It takes any table and column, as it must outlast the app's types. */
export type MigrationDatabase = UntypedKysely & {
  readonly dialect: Dialect
  /** Makes an `integer` column a primary key that the database counts up, in any dialect. */
  readonly autoId: (column: ColumnDefinitionBuilder) => ColumnDefinitionBuilder
}

export function migrationDatabase(db: UntypedKysely, dialect: Dialect): MigrationDatabase {
  const autoId: MigrationDatabase['autoId'] = (column) =>
    dialect === 'postgres'
      ? column.primaryKey().generatedByDefaultAsIdentity()
      : column.primaryKey().autoIncrement()
  return Object.assign(db, { dialect, autoId })
}

/** What a migration file exports. */
export interface Migration {
  up(db: MigrationDatabase): Promise<unknown>
  down?(db: MigrationDatabase): Promise<unknown>
  /** With `false` it runs in no transaction, as `create index concurrently` must. */
  readonly transaction?: boolean
}

/** Migrations by name, or a function that loads them. They run in the order of their names. */
export type MigrationSource =
  Readonly<Record<string, Migration>> | (() => Promise<Readonly<Record<string, Migration>>>)

export function invalidMigration(name: string, problem: string, hint: string): TenonError {
  return new TenonError('TENON_INVALID_MIGRATION', `the migration ${name} ${problem}`, { hint })
}

/** The migrations of a source, checked and in order. */
export async function loadMigrations(source: MigrationSource): Promise<Map<string, Migration>> {
  const migrations = typeof source === 'function' ? await source() : source
  const names = Object.keys(migrations).sort()
  for (const name of names) {
    if (typeof migrations[name]?.up !== 'function')
      throw invalidMigration(name, 'has no up function', 'Write: export async function up(db) {…}')
  }
  return new Map(names.map((name) => [name, migrations[name]!]))
}
