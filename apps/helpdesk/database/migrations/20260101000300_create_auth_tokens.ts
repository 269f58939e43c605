import { sql, type MigrationDatabase } from '@tenonjs/database'

export async function up(db: MigrationDatabase): Promise<void> {
  await db.schema
    .createTable('auth_tokens')
    .addColumn('id', 'varchar(24)', (column) => column.primaryKey())
    .addColumn('kind', 'varchar(10)', (column) => column.notNull())
    // Only MySQL and MariaDB read the comment, which makes ids mind case there.
    .addColumn(
      'user_id',
      sql`varchar(191) /*! character set utf8mb4 collate utf8mb4_bin */`,
      (column) => column.notNull(),
    )
    .addColumn('hash', 'varchar(64)', (column) => column.notNull())
    .addColumn('stamp', 'varchar(22)', (column) => column.notNull())
    .addColumn('name', 'varchar(200)', (column) => column.notNull())
    .addColumn('abilities', 'text', (column) => column.notNull())
    .addColumn('created_at', 'bigint', (column) => column.notNull())
    .addColumn('expires_at', 'bigint')
    .addColumn('last_used_at', 'bigint')
    .execute()
  await db.schema.createIndex('auth_tokens_user').on('auth_tokens').column('user_id').execute()
}

export async function down(db: MigrationDatabase): Promise<void> {
  await db.schema.dropTable('auth_tokens').execute()
}
