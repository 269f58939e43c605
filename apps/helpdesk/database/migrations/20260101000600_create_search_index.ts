import { sql, type MigrationDatabase } from '@tenonjs/database'

export async function up(db: MigrationDatabase): Promise<void> {
  // Only MySQL and MariaDB read the comment, which makes keys mind case there.
  const key = sql`varchar(255) /*! character set utf8mb4 collate utf8mb4_bin */`
  const table = db.schema
    .createTable('search_index')
    .addColumn('id', db.dialect === 'sqlite' ? 'integer' : 'bigint', db.autoId)
    .addColumn('index_name', key, (column) => column.notNull())
    .addColumn('document_key', key, (column) => column.notNull())
    .addUniqueConstraint('search_index_key', ['index_name', 'document_key'])
  if (db.dialect === 'sqlite') {
    await table.execute()
    await sql`create virtual table search_index_terms using fts5(terms)`.execute(db)
  } else if (db.dialect === 'postgres') {
    await table.addColumn('terms', sql`tsvector`).execute()
    await sql`create index search_index_terms on search_index using gin (terms)`.execute(db)
  } else {
    await table.addColumn('terms', sql`mediumtext`).execute()
    await sql`create fulltext index search_index_terms on search_index (terms)`.execute(db)
  }
}

export async function down(db: MigrationDatabase): Promise<void> {
  if (db.dialect === 'sqlite') await db.schema.dropTable('search_index_terms').execute()
  await db.schema.dropTable('search_index').execute()
}
