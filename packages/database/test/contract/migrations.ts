import { Migrator, sql, type Migration } from '@tenonjs/database'
import { describe, expect, it } from 'vitest'
import { failure, gate, open, type Subject } from './fixture.js'

let tests = 0

export function migrationContract({ dialect, single, url }: Subject) {
  function setUp() {
    const prefix = `m${++tests}_`
    const db = open(url())
    const table = `${prefix}history`
    return {
      db,
      table,
      migrator: (migrations: Record<string, Migration>, options = {}) =>
        new Migrator(single ? db : open(url()), migrations, { table, ...options }),
      create: (name: string): Migration => ({
        up: (it) =>
          it.schema
            .createTable(prefix + name)
            .addColumn('id', 'integer')
            .execute(),
        down: (it) => it.schema.dropTable(prefix + name).execute(),
      }),
      tables: async () =>
        (await db.introspection.getTables())
          .map(({ name }) => name)
          .filter((name) => name.startsWith(prefix) && name !== table)
          .map((name) => name.slice(prefix.length))
          .sort(),
    }
  }

  describe('migrations', () => {
    it('runs in order, also one that arrives late, and rolls back by batch or by steps', async () => {
      const { migrator, create, tables } = setUp()
      const first = { c: create('c'), a: create('a') }
      expect(await migrator(first).status()).toEqual([
        { name: 'a', status: 'pending', batch: null, ranAt: null },
        { name: 'c', status: 'pending', batch: null, ranAt: null },
      ])
      expect(await migrator(first).rollback()).toEqual([])
      expect(await migrator(first).migrate()).toEqual(['a', 'c'])
      const all = migrator({ ...first, b: create('b'), d: create('d') })
      expect([await all.migrate(), await all.migrate()]).toEqual([['b', 'd'], []])
      expect((await all.status()).map(({ batch }) => batch)).toEqual([1, 2, 1, 2])
      expect(await all.rollback()).toEqual(['d', 'b'])
      expect(await all.rollback({ steps: 1 })).toEqual(['c'])
      expect(await tables()).toEqual(['a'])
      await all.migrate()
      expect(await all.rollback({ steps: 'all' })).toEqual(['d', 'c', 'b', 'a'])
      expect(await tables()).toEqual([])
    })

    it.each([true, false])(
      'tells a migration its dialect (transaction: %s)',
      async (transaction) => {
        const seen: string[] = []
        const note: Migration['up'] = async (db) => seen.push(db.dialect)
        const migrator = setUp().migrator({ a: { up: note, down: note, transaction } })
        await migrator.migrate()
        await migrator.rollback()
        expect(seen).toEqual([dialect, dialect])
      },
    )

    it('makes a primary key that counts up, and never gives an id twice', async () => {
      const { migrator, table } = setUp()
      const notes = `${table}_notes`
      let ids: unknown
      const up: Migration['up'] = async (db) => {
        const created = db.schema.createTable(notes).addColumn('id', 'integer', db.autoId)
        await created.addColumn('text', 'text').execute()
        await db
          .insertInto(notes)
          .values([{ text: 'a' }, { text: 'b' }])
          .execute()
        await db.deleteFrom(notes).where('id', '=', 2).execute()
        await db.insertInto(notes).values({ text: 'c' }).execute()
        ids = await db.selectFrom(notes).select('id').orderBy('id').execute()
      }
      await migrator({ a: { up } }).migrate()
      expect(ids).toEqual([{ id: 1 }, { id: 3 }])
    })

    it('stops at a failure, and undoes that migration where the database can', async () => {
      const { migrator, create, tables } = setUp()
      const b: Migration = {
        up: (db) =>
          create('b')
            .up(db)
            .then(() => sql`nonsense`.execute(db)),
      }
      const all = migrator({ a: create('a'), b, c: create('c') })
      const error = await failure(all.migrate())
      expect(error).toMatchObject({
        code: 'TENON_MIGRATION_FAILED',
        summary: 'the migration b failed',
      })
      expect(error.message).toContain(dialect === 'mysql' ? 'by hand' : 'were undone')
      expect(await tables()).toEqual(dialect === 'mysql' ? ['a', 'b'] : ['a'])
      expect((await all.status()).map(({ status }) => status)).toEqual([
        'ran',
        'pending',
        'pending',
      ])
    })

    it('runs each migration once when several migrate at once', async () => {
      const { migrator, create, tables } = setUp()
      const migrations = {
        a: create('a'),
        b: { ...create('b'), transaction: false },
        c: create('c'),
      }
      const results = await Promise.all([1, 2, 3].map(() => migrator(migrations).migrate()))
      expect(results.flat()).toEqual(['a', 'b', 'c'])
      expect(await tables()).toEqual(['a', 'b', 'c'])
    })

    it.skipIf(single)('gives up waiting for the lock', async () => {
      const { migrator } = setUp()
      const [started, finish] = [gate(), gate()]
      const slow = migrator({ a: { up: () => (started.open(), finish.passed) } }).migrate()
      await started.passed
      const error = await failure(migrator({}, { timeout: '50ms' }).migrate())
      finish.open()
      expect([error.code, await slow]).toEqual(['TENON_MIGRATION_LOCKED', ['a']])
    })

    it('undoes nothing if one of the batch is gone or has no down', async () => {
      const { migrator, create, tables } = setUp()
      const [a, b] = [{ ...create('a'), down: undefined }, create('b')]
      await migrator({ a, b }).migrate()
      await expect(migrator({ a, b }).rollback()).rejects.toThrow('a has no down function')
      await expect(migrator({ b }).rollback()).rejects.toThrow('a has run, but is gone')
      expect(await migrator({ b }).status()).toMatchObject([
        { status: 'missing' },
        { status: 'ran' },
      ])
      expect(await tables()).toEqual(['a', 'b'])
    })

    it('refuses a history in a later format', async () => {
      const { db, table, migrator, create } = setUp()
      await migrator({ a: create('a') }).migrate()
      await sql`update ${sql.table(table)} set format = 2`.execute(db)
      await expect(migrator({}).migrate()).rejects.toMatchObject({ code: 'TENON_MIGRATION_FORMAT' })
    })
  })
}
