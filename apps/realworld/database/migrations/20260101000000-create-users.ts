import { sql, type MigrationDatabase } from '@tenonjs/database'

export async function up(db: MigrationDatabase): Promise<void> {
  await db.schema
    .createTable('users')
    // A UUID, so that a token from before a database was emptied never names a new user.
    .addColumn('id', 'text', (column) => column.primaryKey())
    .addColumn('username', 'text', (column) => column.notNull().unique())
    .addColumn('email', 'text', (column) => column.notNull())
    .addColumn('password_hash', 'text', (column) => column.notNull())
    .addColumn('bio', 'text', (column) => column.notNull().defaultTo(''))
    .addColumn('image', 'text', (column) => column.notNull().defaultTo(''))
    .execute()
  await db.schema
    .createIndex('users_email')
    .unique()
    .on('users')
    .expression(sql`lower(email)`)
    .execute()
  await db.schema
    .createTable('follows')
    .addColumn('follower_id', 'text', (column) => column.notNull().references('users.id'))
    .addColumn('followed_id', 'text', (column) => column.notNull().references('users.id'))
    .addPrimaryKeyConstraint('follows_key', ['follower_id', 'followed_id'])
    .execute()
}

export async function down(db: MigrationDatabase): Promise<void> {
  for (const table of ['follows', 'users']) await db.schema.dropTable(table).execute()
}
