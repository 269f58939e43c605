import { sql, type Database } from '@tenonjs/database'
import type { SearchDocument, SearchEngine } from './search-engine.js'
import { termsOf } from './terms.js'

export type Fragment = ReturnType<typeof sql<unknown>>

const MAX_QUERY_LENGTH = 1000
const MAX_QUERY_TERMS = 32
/** PostgreSQL's index holds 1 MB of distinct terms for a document. */
const MAX_DOCUMENT_TERMS = 10_000
const MAX_REPEATS = 20
const MAX_STATEMENT_CHARS = 1_000_000
const MAX_STATEMENT_ROWS = 500

/** A weight repeats a field's terms, since that is what every database's ranking counts. */
function textOf({ fields }: SearchDocument): string {
  const counts = new Map<string, number>()
  for (const { text, weight } of fields) {
    for (const term of termsOf(text, 'document'))
      if (counts.has(term) || counts.size < MAX_DOCUMENT_TERMS)
        counts.set(term, (counts.get(term) ?? 0) + weight)
  }
  return [...counts]
    .map(([term, count]) => `${term} `.repeat(Math.min(count, MAX_REPEATS)))
    .join('')
}

/** The database's own full-text index, in the table that `tenon search:table` makes. */
export class DatabaseEngine<Tables = unknown> implements SearchEngine {
  readonly #db: Database<Tables>
  readonly #table: Fragment
  /** On SQLite, the FTS5 table. Its row ids are those of the other. */
  readonly #fts: Fragment

  constructor(db: Database<Tables>, table = 'search_index') {
    this.#db = db
    this.#table = sql.table(table)
    this.#fts = sql.table(`${table}_terms`)
  }

  async update(index: string, documents: readonly SearchDocument[]): Promise<void> {
    let rows: [key: string, terms: string][] = []
    let size = 0
    await this.#db.transaction(async () => {
      for (const document of new Map(documents.map((one) => [one.key, one])).values()) {
        const terms = textOf(document)
        size += terms.length
        if (rows.push([document.key, terms]) < MAX_STATEMENT_ROWS && size < MAX_STATEMENT_CHARS)
          continue
        await this.#write(index, rows)
        ;[rows, size] = [[], 0]
      }
      if (rows.length > 0) await this.#write(index, rows)
    })
  }

  async delete(index: string, keys: readonly string[]): Promise<void> {
    for (let start = 0; start < keys.length; start += MAX_STATEMENT_ROWS)
      await this.#delete(
        sql`index_name = ${index} and document_key in (${sql.join(keys.slice(start, start + MAX_STATEMENT_ROWS))})`,
      )
  }

  flush(index: string): Promise<void> {
    return this.#delete(sql`index_name = ${index}`)
  }

  async search(
    index: string,
    text: string,
    { limit }: { readonly limit: number },
  ): Promise<string[]> {
    const select = sql<{
      document_key: string
    }>`select document_key from (${this.matches(index, text)}) as matches
      order by score desc, document_key limit ${sql.lit(limit)}`
    return (await select.execute(this.#db.withoutPlugins())).rows.map((row) => row.document_key)
  }

  /** A select of `document_key` and `score`, to join with the model's own table. */
  matches(index: string, text: string): Fragment {
    const terms = [...new Set(termsOf(text.slice(0, MAX_QUERY_LENGTH), 'query'))].slice(
      0,
      MAX_QUERY_TERMS,
    )
    const select = (score: Fragment, from: Fragment, condition: Fragment): Fragment =>
      sql`select document_key, ${score} as score from ${from} where index_name = ${index} and ${condition}`
    if (terms.length === 0) return select(sql`0`, this.#table, sql`1 = 0`)
    if (this.#db.dialect === 'postgres') {
      const query = sql`cast(${terms.join(' & ')} as tsquery)`
      // For an "and", ts_rank counts how near the terms are. For an "or" it counts how often they occur.
      return select(
        sql`ts_rank(terms, cast(${terms.join(' | ')} as tsquery))`,
        this.#table,
        sql`terms @@ ${query}`,
      )
    }
    if (this.#db.dialect === 'mysql') {
      const match = sql`match (terms) against (${terms.map((term) => `+${term}`).join(' ')} in boolean mode)`
      return select(match, this.#table, match)
    }
    // A cross join keeps SQLite from starting the search anew for each document, and the limit for each row of the model.
    const from = sql`${this.#fts} cross join ${this.#table} on id = ${this.#fts}.rowid`
    return sql`${select(sql`-rank`, from, sql`${this.#fts} match ${terms.join(' ')}`)} limit -1 offset 0`
  }

  async #write(index: string, rows: readonly [key: string, terms: string][]): Promise<void> {
    const { dialect } = this.#db
    if (dialect === 'sqlite') {
      const keys = rows.map(([key]) => key)
      await this.delete(index, keys)
      const added = await sql<{
        id: number
        document_key: string
      }>`insert into ${this.#table} (index_name, document_key)
        values ${sql.join(keys.map((key) => sql`(${index}, ${key})`))} returning id, document_key`.execute(
        this.#db.withoutPlugins(),
      )
      const termsByKey = new Map(rows)
      const values = added.rows.map(
        ({ id, document_key: key }) => sql`(${id}, ${termsByKey.get(key)})`,
      )
      await sql`insert into ${this.#fts} (rowid, terms) values ${sql.join(values)}`.execute(
        this.#db,
      )
      return
    }
    const values = rows.map(
      ([key, terms]) =>
        sql`(${index}, ${key}, ${dialect === 'mysql' ? terms : sql`to_tsvector('simple', ${terms})`})`,
    )
    const replace =
      dialect === 'mysql'
        ? sql`on duplicate key update terms = values(terms)`
        : sql`on conflict (index_name, document_key) do update set terms = excluded.terms`
    await sql`insert into ${this.#table} (index_name, document_key, terms) values ${sql.join(values)} ${replace}`.execute(
      this.#db,
    )
  }

  async #delete(condition: Fragment): Promise<void> {
    await this.#db.transaction(async () => {
      if (this.#db.dialect === 'sqlite')
        await sql`delete from ${this.#fts} where rowid in (select id from ${this.#table} where ${condition})`.execute(
          this.#db,
        )
      await sql`delete from ${this.#table} where ${condition}`.execute(this.#db)
    })
  }
}

export function tableMigration(table: string): { up: string; down: string } {
  return {
    up: `// Only MySQL and MariaDB read the comment, which makes keys mind case there.
  const key = sql\`varchar(255) /*! character set utf8mb4 collate utf8mb4_bin */\`
  const table = db.schema
    .createTable('${table}')
    .addColumn('id', db.dialect === 'sqlite' ? 'integer' : 'bigint', db.autoId)
    .addColumn('index_name', key, (column) => column.notNull())
    .addColumn('document_key', key, (column) => column.notNull())
    .addUniqueConstraint('${table}_key', ['index_name', 'document_key'])
  if (db.dialect === 'sqlite') {
    await table.execute()
    await sql\`create virtual table ${table}_terms using fts5(terms)\`.execute(db)
  } else if (db.dialect === 'postgres') {
    await table.addColumn('terms', sql\`tsvector\`).execute()
    await sql\`create index ${table}_terms on ${table} using gin (terms)\`.execute(db)
  } else {
    await table.addColumn('terms', sql\`mediumtext\`).execute()
    await sql\`create fulltext index ${table}_terms on ${table} (terms)\`.execute(db)
  }`,
    down: `if (db.dialect === 'sqlite') await db.schema.dropTable('${table}_terms').execute()
  await db.schema.dropTable('${table}').execute()`,
  }
}
