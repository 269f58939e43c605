import type { MigrationDatabase } from '@tenonjs/database'

export async function up(db: MigrationDatabase): Promise<void> {
  await db.schema
    .createTable('users')
    .addColumn('id', 'integer', db.autoId)
    .addColumn('name', 'varchar(100)', (column) => column.notNull())
    .addColumn('email', 'varchar(254)', (column) => column.notNull().unique())
    .addColumn('password', 'varchar(255)', (column) => column.notNull())
    .addColumn('locale', 'varchar(10)', (column) => column.notNull())
    .addColumn('is_agent', 'boolean', (column) => column.notNull())
    .addColumn('email_verified_at', 'timestamp(3)')
    .addColumn('created_at', 'timestamp(3)', (column) => column.notNull())
    .addColumn('updated_at', 'timestamp(3)', (column) => column.notNull())
    .execute()
}

export async function down(db: MigrationDatabase): Promise<void> {
  await db.schema.dropTable('users').execute()
}
