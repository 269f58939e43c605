import type { MigrationDatabase } from '@tenonjs/database'

export async function up(db: MigrationDatabase): Promise<void> {
  await db.schema
    .createTable('tickets')
    .addColumn('id', 'integer', db.autoId)
    .addColumn('author_id', 'integer', (column) => column.notNull().references('users.id'))
    .addColumn('subject', 'varchar(200)', (column) => column.notNull())
    .addColumn('body', 'text', (column) => column.notNull())
    .addColumn('status', 'varchar(10)', (column) => column.notNull())
    .addColumn('created_at', 'timestamp(3)', (column) => column.notNull())
    .addColumn('updated_at', 'timestamp(3)', (column) => column.notNull())
    .execute()
  await db.schema.createIndex('tickets_author').on('tickets').column('author_id').execute()
  await db.schema.createIndex('tickets_updated').on('tickets').column('updated_at').execute()

  await db.schema
    .createTable('comments')
    .addColumn('id', 'integer', db.autoId)
    .addColumn('ticket_id', 'integer', (column) =>
      column.notNull().references('tickets.id').onDelete('cascade'),
    )
    .addColumn('author_id', 'integer', (column) => column.notNull().references('users.id'))
    .addColumn('body', 'text', (column) => column.notNull())
    .addColumn('created_at', 'timestamp(3)', (column) => column.notNull())
    .addColumn('updated_at', 'timestamp(3)', (column) => column.notNull())
    .execute()
  await db.schema.createIndex('comments_ticket').on('comments').column('ticket_id').execute()

  await db.schema
    .createTable('attachments')
    .addColumn('id', 'integer', db.autoId)
    .addColumn('ticket_id', 'integer', (column) =>
      column.notNull().references('tickets.id').onDelete('cascade'),
    )
    .addColumn('name', 'varchar(255)', (column) => column.notNull())
    .addColumn('path', 'varchar(100)', (column) => column.notNull())
    .addColumn('size', 'integer', (column) => column.notNull())
    .execute()
  await db.schema.createIndex('attachments_ticket').on('attachments').column('ticket_id').execute()
}

export async function down(db: MigrationDatabase): Promise<void> {
  for (const table of ['attachments', 'comments', 'tickets']) {
    await db.schema.dropTable(table).execute()
  }
}
