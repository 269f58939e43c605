import { sql, type MigrationDatabase } from '@tenonjs/database'

export async function up(db: MigrationDatabase): Promise<void> {
  // Only MySQL and MariaDB read this comment. Without it, their text ends at 64 kB.
  const text = sql`text /*!(16777215) */`
  await db.schema
    .createTable('sessions')
    .addColumn('id', 'varchar(40)', (column) => column.primaryKey())
    .addColumn('payload', text, (column) => column.notNull())
    .addColumn('digest', 'varchar(64)', (column) => column.notNull())
    .addColumn('expires_at', 'bigint', (column) => column.notNull())
    .execute()
  await db.schema.createIndex('sessions_expires_at').on('sessions').column('expires_at').execute()
}

export async function down(db: MigrationDatabase): Promise<void> {
  await db.schema.dropTable('sessions').execute()
}
