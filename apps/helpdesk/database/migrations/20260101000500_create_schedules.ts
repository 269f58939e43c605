import { sql, type MigrationDatabase } from '@tenonjs/database'

export async function up(db: MigrationDatabase): Promise<void> {
  await db.schema
    .createTable('schedules')
    // Only MySQL and MariaDB read the comment, which makes names mind case there.
    .addColumn('name', sql`varchar(150) /*! character set ascii collate ascii_bin */`, (column) =>
      column.primaryKey(),
    )
    .addColumn('claimed_until', 'bigint', (column) => column.notNull())
    .addColumn('holder', 'varchar(36)')
    .addColumn('locked_until', 'bigint')
    .addColumn('last_run_at', 'bigint')
    .addColumn('last_result', 'varchar(20)')
    .execute()
}

export async function down(db: MigrationDatabase): Promise<void> {
  await db.schema.dropTable('schedules').execute()
}
