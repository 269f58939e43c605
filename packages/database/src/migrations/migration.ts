import { messageOf, TenonError } from '@tenonjs/contracts'
import type { ColumnDefinitionBuilder, Kysely, RawBuilder } from 'kysely'
import type { Dialect } from '../database-url.js'
import { sql } from '../load-kysely.js'

export type UntypedKysely = Kysely<Record<string, Record<string, unknown>>>

/** What a migration gets. It takes any table and column, as it must outlast the app's types. */
export type MigrationDatabase = UntypedKysely & {
  readonly dialect: Dialect
  /** Makes an `integer` column a primary key that the database counts up, in any dialect. */
  readonly autoId: (column: ColumnDefinitionBuilder) => ColumnDefinitionBuilder
  /** The current time, stored as a `Date` would be, in any dialect: `column.defaultTo(db.now)`. */
  readonly now: RawBuilder<Date>
}

const NOW: Readonly<Record<Dialect, string>> = {
  postgres: 'current_timestamp',
  // In brackets it suits a column of any precision.
  mysql: '(current_timestamp(3))',
  sqlite: "(strftime('%Y-%m-%dT%H:%M:%fZ', 'now'))",
}

export function migrationDatabase(db: UntypedKysely, dialect: Dialect): MigrationDatabase {
  const autoId: MigrationDatabase['autoId'] = (column) =>
    dialect === 'postgres'
      ? column.primaryKey().generatedByDefaultAsIdentity()
      : column.primaryKey().autoIncrement()
  return Object.assign(db, { dialect, autoId, now: sql.raw<Date>(NOW[dialect]) })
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

type Work = (db: UntypedKysely) => Promise<void>

/** Runs one direction of a migration on one connection: all or nothing, where the database can. */
export async function runMigration(
  db: UntypedKysely,
  dialect: Dialect,
  name: string,
  migration: Migration,
  work: Work,
): Promise<void> {
  const inTransaction = migration.transaction !== false
  try {
    await db.connection().execute((connection) => {
      if (!inTransaction) return work(connection)
      if (dialect === 'postgres') return connection.transaction().execute(work)
      return (dialect === 'sqlite' ? runOnSqlite : runOnMysql)(connection, work)
    })
  } catch (cause) {
    // Drops a query error's hint to run `tenon migrate`, which is what just failed.
    const details = [messageOf(cause).replace(/\n.*run `tenon migrate.*$/, '')]
    throw new TenonError('TENON_MIGRATION_FAILED', `the migration ${name} failed`, {
      details,
      hint: recoveryHint(dialect, inTransaction),
      cause,
    })
  }
}

function recoveryHint(dialect: Dialect, inTransaction: boolean): string {
  if (!inTransaction)
    return 'It ran in no transaction: undo by hand what it changed, correct it and run it again.'
  if (dialect === 'mysql')
    return 'If it changed the schema, that was committed: undo by hand all that it did. Then correct it and run it again.'
  return 'Its changes were undone. Correct it and run the command again.'
}

/**
 * MySQL commits at the first change of the schema, so this protects only migrations of data. It
 * does not use Kysely's transaction, inside which a migration could not start one of its own.
 */
async function runOnMysql(db: UntypedKysely, work: Work): Promise<void> {
  await sql`begin`.execute(db)
  // After a failure the migrator closes the connection, which rolls back.
  await work(db)
  await sql`commit`.execute(db)
}

/**
 * SQLite changes a column by rebuilding its table, and dropping the old one would cascade into
 * every table that refers to it. So foreign keys are off, and are checked before the commit.
 */
async function runOnSqlite(db: UntypedKysely, work: Work): Promise<void> {
  await sql`pragma foreign_keys = off`.execute(db)
  try {
    await db.transaction().execute(async (transaction) => {
      await work(transaction)
      const { rows } = await sql<{ table: string }>`pragma foreign_key_check`.execute(transaction)
      if (rows[0]) throw new Error(`it leaves a row of ${rows[0].table} with a broken foreign key`)
    })
  } finally {
    await sql`pragma foreign_keys = on`.execute(db)
  }
}
