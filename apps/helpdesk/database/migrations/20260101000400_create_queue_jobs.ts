import { sql, type MigrationDatabase } from '@tenonjs/database'

export async function up(db: MigrationDatabase): Promise<void> {
  // Only MySQL and MariaDB read these comments: longer text, and names that mind case.
  const text = sql`text /*!(16777215) */`
  const name = sql`varchar(100) /*! character set ascii collate ascii_bin */`
  await db.schema
    .createTable('queue_jobs')
    .addColumn('id', db.dialect === 'sqlite' ? 'integer' : 'bigint', db.autoId)
    .addColumn('job_id', 'varchar(36)', (column) => column.notNull())
    .addColumn('queue', name, (column) => column.notNull())
    .addColumn('name', name, (column) => column.notNull())
    .addColumn('data', text, (column) => column.notNull())
    .addColumn('state', 'varchar(10)', (column) => column.notNull())
    .addColumn('sort_key', 'bigint', (column) => column.notNull())
    .addColumn('priority', 'integer', (column) => column.notNull())
    .addColumn('attempt', 'integer', (column) => column.notNull())
    .addColumn('attempts', 'integer', (column) => column.notNull())
    .addColumn('lease', 'varchar(36)')
    .addColumn('unique_key', 'varchar(64)')
    .addColumn('error', 'text')
    .execute()
  await db.schema
    .createIndex('queue_jobs_next')
    .on('queue_jobs')
    .columns(['queue', 'state', 'sort_key', 'id'])
    .execute()
  const unique = db.schema
    .createIndex('queue_jobs_unique')
    .on('queue_jobs')
    .column('unique_key')
    .unique()
  await (db.dialect === 'mysql' ? unique : unique.where('unique_key', 'is not', null)).execute()
}

export async function down(db: MigrationDatabase): Promise<void> {
  await db.schema.dropTable('queue_jobs').execute()
}
