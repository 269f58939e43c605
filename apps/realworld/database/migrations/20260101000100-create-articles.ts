import type { MigrationDatabase } from '@tenonjs/database'
import type { CreateTableBuilder } from 'kysely'

type TableBuilder = CreateTableBuilder<string, string>

/** The columns that articles and comments share. */
function createWritings(db: MigrationDatabase, name: string): TableBuilder {
  return db.schema
    .createTable(name)
    .addColumn('id', 'integer', db.autoId)
    .addColumn('author_id', 'text', (column) => column.notNull().references('users.id'))
    .addColumn('body', 'text', (column) => column.notNull())
    .addColumn('created_at', 'timestamptz', (column) => column.notNull())
    .addColumn('updated_at', 'timestamptz', (column) => column.notNull())
}

function ownedByArticle(table: TableBuilder): TableBuilder {
  return table.addColumn('article_id', 'integer', (column) =>
    column.notNull().references('articles.id').onDelete('cascade'),
  )
}

const INDEXES = [
  ['articles', 'author_id'],
  ['article_tags', 'tag'],
  ['favorites', 'user_id'],
  ['comments', 'article_id'],
] as const

export async function up(db: MigrationDatabase): Promise<void> {
  await createWritings(db, 'articles')
    .addColumn('slug', 'text', (column) => column.notNull().unique())
    .addColumn('title', 'text', (column) => column.notNull())
    .addColumn('description', 'text', (column) => column.notNull())
    .execute()
  await ownedByArticle(createWritings(db, 'comments')).execute()
  await ownedByArticle(db.schema.createTable('article_tags'))
    .addColumn('tag', 'text', (column) => column.notNull())
    .addPrimaryKeyConstraint('article_tags_key', ['article_id', 'tag'])
    .execute()
  await ownedByArticle(db.schema.createTable('favorites'))
    .addColumn('user_id', 'text', (column) => column.notNull().references('users.id'))
    .addPrimaryKeyConstraint('favorites_key', ['article_id', 'user_id'])
    .execute()
  for (const [table, column] of INDEXES) {
    await db.schema.createIndex(`${table}_${column}`).on(table).column(column).execute()
  }
}

export async function down(db: MigrationDatabase): Promise<void> {
  for (const table of ['favorites', 'article_tags', 'comments', 'articles']) {
    await db.schema.dropTable(table).execute()
  }
}
