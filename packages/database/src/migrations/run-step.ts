import { messageOf, TenonError } from '@tenonjs/contracts'
import { sql } from '../load-kysely.js'
import type { Dialect } from '../location.js'
import type { Migration, UntypedKysely } from './migration.js'

type Work = (db: UntypedKysely) => Promise<void>

/** Runs one direction of a migration on one connection: all or nothing, where the database can. */
export async function runStep(
  db: UntypedKysely,
  dialect: Dialect,
  [name, migration]: readonly [string, Migration],
  work: Work,
): Promise<void> {
  // MySQL commits at every change of the schema.
  const atomic = migration.transaction !== false && dialect !== 'mysql'
  try {
    await db.connection().execute((connection) => {
      if (!atomic) return work(connection)
      return dialect === 'sqlite'
        ? onSqlite(connection, work)
        : connection.transaction().execute(work)
    })
  } catch (cause) {
    throw new TenonError('TENON_MIGRATION_FAILED', `the migration ${name} failed`, {
      details: [messageOf(cause)],
      hint: atomic
        ? 'Its changes were undone. Correct it and run the command again.'
        : 'It ran in no transaction: undo by hand what it changed, correct it and run it again.',
      cause,
    })
  }
}

/**
 * SQLite changes a column by rebuilding its table, and dropping the old one would cascade into
 * every table that refers to it. So foreign keys are off, and are checked before the commit.
 */
async function onSqlite(db: UntypedKysely, work: Work): Promise<void> {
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
