import { tableMigrations } from '@tenonjs-internal/test-support/component-tables'
import { allDatabases } from '@tenonjs-internal/test-support/databases'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon } from '@tenonjs-internal/test-support/tenon-process'
import { createApp } from '@tenonjs/core'
import { Database, Migrator, sql } from '@tenonjs/database'
import { QueueWorker } from '@tenonjs/queue'
import { search, withoutIndexing } from '@tenonjs/search'
import { DatabaseEngine } from '@tenonjs/search/internal'
import { engineContract } from '@tenonjs/search/testing'
import { describe, expect, it, onTestFinished } from 'vitest'

const MODELS = `import { column, model } from '@tenonjs/model'
export class Post extends model('posts', { id: column.id(), title: column.string(), body: column.string().default(''), draft: column.boolean().default(false) },
  { softDeletes: true, searchable: { title: 3, body: 1 } }) {
  isSearchable() { return !this.draft }
}
export class Note extends model('notes', { id: column.uuidKey(), title: column.string() }, { searchable: ['title'] }) {}`

const TABLES = `export async function up(db) {
  await db.schema.createTable('posts').addColumn('id', 'integer', db.autoId).addColumn('title', 'text').addColumn('body', 'text')
    .addColumn('draft', 'boolean').addColumn('deleted_at', 'timestamp', (column) => column.defaultTo(null)).execute()
  await db.schema.createTable('notes').addColumn('id', db.dialect === 'postgres' ? 'uuid' : 'varchar(36)', (column) => column.primaryKey()).addColumn('title', 'text').execute()
}`

/** Stands for a search server: it is outside the app's transactions. */
class ListEngine {
  documents = new Map()
  async update(_, documents) {
    for (const { key, fields } of documents) this.documents.set(key, fields[0].text)
  }
  async delete(_, keys) {
    for (const key of keys) this.documents.delete(key)
  }
  async search(_, text) {
    return [
      'stale',
      ...[...this.documents]
        .filter(([, title]) => title.includes(text))
        .map(([key]) => key)
        .reverse(),
    ]
  }
}

let migrations
const titles = (models) => models.map(({ title }) => title)

describe.each(allDatabases())('$name', ({ url }) => {
  async function boot({ packages = [], config = {} } = {}) {
    migrations ??= await tableMigrations('search', 'queue')
    const files = {
      ...migrations,
      'app/models.js': MODELS,
      'database/migrations/1_tables.js': TABLES,
    }
    const folder = tempApp(files, {
      packages: ['cli', 'database', 'model', 'search', ...packages],
    })
    const env = { DATABASE_URL: url() }
    const app = await createApp({ basePath: folder.path, env, config })
    onTestFinished(() => app.close())
    await app.container.get(Migrator).migrate()
    const { Post, Note } = await app.import('app/models')
    const db = app.container.get(Database)
    await Post.query().withTrashed().forceDelete()
    await sql`delete from queue_jobs`.execute(db)
    const find = async (text) => titles(await search(Post, text).get())
    return { app, db, Post, Note, find, tenon: (...args) => runTenon(folder.path, args, env) }
  }

  describe('the database engine', () => {
    for (const { name, run } of engineContract({
      create: async () => new DatabaseEngine((await boot()).db),
    }))
      it(name, run)
  })

  it('ranks, filters and pages, for any kind of key', async () => {
    const { Post, Note, find } = await boot()
    for (const title of ['x', 'y', 'z', 'w']) await Post.create({ title })
    await Post.create({ title: 'in the body', body: 'a café' })
    await Post.create({ title: 'Café' })
    await Post.create({ title: 'draft café', draft: true })
    await Note.create({ title: 'café' })
    expect(await find('cafe')).toEqual(['Café', 'in the body'])
    expect(titles(await search(Note, 'cafe').get())).toEqual(['café'])
    expect(await search(Post, 'cafe').where('body', '!=', '').count()).toBe(1)
    expect(await search(Post, 'cafe').paginate({ page: 2, perPage: 1 })).toMatchObject({
      data: [{ title: 'in the body' }],
      meta: { total: 2 },
    })
    const { meta } = await search(Post, 'cafe').cursorPaginate({ perPage: 1 })
    expect(
      titles((await search(Post, 'cafe').cursorPaginate({ cursor: meta.nextCursor })).data),
    ).toEqual(['in the body'])
    expect(await find('')).toEqual([])
    expect(() => search(Post, ['a'])).toThrow('words to search for')
  })

  it('follows every kind of write, and commits with the row', async () => {
    const { db, Post, find } = await boot()
    const post = await Post.create({ title: 'one' })
    await expect(
      db.transaction(() =>
        post.update({ title: 'undone' }).then(() => Promise.reject(new Error('no'))),
      ),
    ).rejects.toThrow('no')
    expect([await find('undone'), await find('one')]).toEqual([[], ['one']])
    await Post.query().update({ title: 'two' })
    expect([await find('one'), await find('two')]).toEqual([[], ['two']])
    await post.delete()
    expect(await search(Post, 'two').withTrashed().count()).toBe(0)
    await post.restore()
    expect(await search(Post, 'two').update({ draft: true })).toBe(1)
    expect(await find('two')).toEqual([])
    await Post.create({
      title: 'huge',
      body: Array.from({ length: 9000 }, (_, n) => `w${n}`).join(' '),
    })
    expect(await find('w8999 w0')).toEqual(['huge'])
  })

  it('pauses, imports and flushes', async () => {
    const { Post, find, tenon } = await boot()
    await Promise.all([
      withoutIndexing(() => Post.create({ title: 'quiet word' })),
      Post.create({ title: 'loud word' }),
    ])
    expect(await find('word')).toEqual(['loud word'])
    expect((await tenon('search:import', 'Post')).stdout).toContain('Indexed 2 of Post')
    expect(await find('word')).toHaveLength(2)
    await tenon('search:flush', 'posts')
    expect(await find('word')).toEqual([])
  })

  it.each([[[]], [['queue']]])(
    'updates another engine after the commit, with %j',
    async (packages) => {
      const engine = new ListEngine()
      const { app, db, Post, find } = await boot({
        packages,
        config: { search: { driver: 'list', drivers: { list: () => engine } } },
      })
      await db.transaction(async () => {
        for (const title of ['a1', 'a2']) await Post.create({ title })
        await db
          .transaction(
            () => Post.create({ title: 'a undone' }).then(() => Promise.reject(new Error())),
            { savepoint: true },
          )
          .catch(() => {})
        await (await Post.create({ title: 'a withdrawn' })).update({ draft: true })
        expect(engine.documents.size).toBe(0)
      })
      if (packages.length > 0) await app.container.get(QueueWorker).drain()
      expect([...engine.documents.values()].toSorted()).toEqual(['a1', 'a2'])
      expect(await find('a')).toEqual([...engine.documents.values()].reverse())
      expect(await find('b')).toEqual([])
    },
  )

  it('runs a job in the first format', async () => {
    const engine = new ListEngine()
    const config = { search: { driver: 'list', drivers: { list: () => engine } } }
    const { app, db, Post } = await boot({ packages: ['queue'], config })
    await withoutIndexing(() => Post.forceCreate({ id: 9000, title: 'sample' }))
    const data = '{"v":1,"payload":{"table":"posts","connection":"default","keys":["9000"]}}'
    await sql`insert into queue_jobs (job_id, queue, name, data, state, sort_key, priority, attempt, attempts)
      values ('a', 'default', 'tenon.search.v1', ${data}, 'waiting', 0, 0, 0, 3)`.execute(db)

    await app.container.get(QueueWorker).drain()

    expect([...engine.documents]).toEqual([['9000', 'sample']])
  })

  it('reads an index in the first format', async () => {
    const { db } = await boot()
    if (db.dialect === 'sqlite') {
      await sql`insert into search_index values (9000, 'sample', '7')`.execute(db)
      await sql`insert into search_index_terms (rowid, terms) values (9000, 'w63616665 ')`.execute(
        db,
      )
    } else
      await sql`insert into search_index (index_name, document_key, terms) values ('sample', '7', 'w63616665 ')`.execute(
        db,
      )
    expect(await new DatabaseEngine(db).search('sample', 'Café', { limit: 1 })).toEqual(['7'])
  })
})
