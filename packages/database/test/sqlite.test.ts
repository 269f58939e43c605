import { join } from 'node:path'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { startProcess } from '@tenonjs-internal/test-support/tenon-process'
import { Context } from '@tenonjs/context'
import { Migrator, sql, type Migration } from '@tenonjs/database'
import fc from 'fast-check'
import { afterAll, describe, expect, it, vi } from 'vitest'
import { failure, gate, open, range, withItems } from './contract/fixture.js'
import { databaseContract } from './contract/index.js'

const folder = tempApp({}, { packages: ['database'], keep: true })
afterAll(() => folder.remove())
const file = (name: string) => `sqlite:${join(folder.path, 'storage', name)}`

describe('SQLite in a file', () =>
  databaseContract({ dialect: 'sqlite', url: () => file('contract') }))
describe('SQLite in memory', () =>
  databaseContract({ dialect: 'sqlite', single: true, url: () => 'sqlite::memory:' }))

it('compares a Date with times in the format of current_timestamp', async () => {
  const db = open<any>('sqlite::memory:')
  await sql`create table events (id integer, at text default current_timestamp)`.execute(db)
  const noon = new Date('2020-01-05T12:00:00Z')
  const times = ['2020-01-05 11:00:00', '2020-01-05 12:00:00', '2020-01-05 13:00:00', noon]
  await db
    .insertInto('events')
    .values(times.map((at, id) => ({ id, at })))
    .execute()
  await db.insertInto('events').values({ id: 4 }).execute()
  const ids = async (operator: any, at: unknown) =>
    (await db.selectFrom('events').select('id').where('at', operator, at).execute()).map(
      (row) => row.id,
    )
  expect(await ids('>', new Date(Date.now() - 300_000))).toEqual([4])
  expect(await Promise.all(['<', '<=', '=', '!=', '>=', '>'].map((it) => ids(it, noon)))).toEqual([
    [0],
    [0, 1, 3],
    [1, 3],
    [0, 2, 4],
    [1, 2, 3, 4],
    [2, 4],
  ])
})

describe('values that libsql gets wrong', () => {
  const echo = async (db: any, value: unknown) =>
    (await sql`select value, typeof(value) as type from (select ${value} as value)`.execute(db))
      .rows[0]

  it.each([
    [true, 1, 'integer'],
    [false, 0, 'integer'],
    [5, 5, 'integer'],
    [5n, 5, 'integer'],
    [1.5, 1.5, 'real'],
    [2n ** 63n - 1n, 2n ** 63n - 1n, 'integer'],
    [new Date(0), '1970-01-01T00:00:00.000Z', 'text'],
    [new Uint8Array([1]), Buffer.from([1]), 'blob'],
    [[true], '[true]', 'text'],
    [undefined, null, 'null'],
  ])('binds %o', async (given, value, type) => {
    expect(await echo(open('sqlite::memory:'), given)).toEqual({ value, type })
  })

  it.each([NaN, 2n ** 63n, new Date(NaN), 'a\0b', new Map(), Symbol('s')])(
    'refuses %o',
    async (given) => {
      await expect(echo(open('sqlite::memory:'), given)).rejects.toMatchObject({
        code: 'TENON_INVALID_QUERY',
      })
    },
  )

  it('gives back any text and any 64-bit integer', async () => {
    const db = open('sqlite::memory:')
    const text = fc.string({ unit: 'grapheme' }).filter((value) => !value.includes('\0'))
    const values = fc.oneof(text, fc.maxSafeInteger(), fc.bigInt(2n ** 53n, 2n ** 63n - 1n))
    const property = fc.asyncProperty(values, async (value) => {
      expect(await echo(db, value)).toMatchObject({ value })
    })
    await fc.assert(property, { seed: 5 })
  })

  it('survives half a surrogate pair in JSON', async () => {
    const query = sql`select ${{ a: 'x\ud800 \\ud800 😀' }} ->> 'a' as a`
    expect((await query.execute(open('sqlite::memory:'))).rows).toEqual([
      { a: 'x\uFFFD \\ud800 😀' },
    ])
  })

  it('refuses a script, of which only the start would run, but takes a trigger', async () => {
    const { db, add, ids } = await withItems('sqlite::memory:')
    await expect(sql`delete from items; drop table items`.execute(db)).rejects.toThrow(
      'one statement',
    )
    await sql`create trigger twin after insert on items when new.name = 'a;b' begin
      insert into items (id) select case when 1 then new.id + 1 end; select 1; end; -- done; really`.execute(
      db,
    )
    await add(1, 'a;b')
    expect(await ids()).toEqual([1, 2])
  })
})

describe('locks', () => {
  it('waits for another writer without blocking, and loses nothing afterwards', async () => {
    const one = await withItems(file('wait'))
    const other = open(file('wait'))
    const insert = (id: number) =>
      other.insertInto('items').values({ id }).returning('id').execute()
    let waiting!: Promise<unknown>
    await one.db.transaction(async () => {
      waiting = Promise.all([insert(2), other.transaction(() => insert(3))])
      await one.add(1)
      await new Promise((resolve) => setTimeout(resolve, 30))
      expect(await other.selectFrom('items').selectAll().execute()).toEqual([])
    })
    await waiting
    await other.transaction(() => insert(4))
    expect(await one.ids()).toEqual(range(4))
  })

  it('gives up on a lock in time, in this process or another, and works again', async () => {
    const pool = { waitTimeout: '50ms' } as const
    const { db, add, ids } = await withItems(file('busy'), { pool })
    const other = open({ url: file('busy'), pool })
    const insert = (id: number) => other.insertInto('items').values({ id }).execute()
    const errors = await db.transaction(() =>
      Promise.all(
        [
          db.withoutTransaction(() => add(1)),
          insert(2),
          sql`pragma user_version = 1`.execute(other),
        ].map(failure),
      ),
    )
    expect(errors.map((error) => error.code)).toEqual(Array(3).fill('TENON_DATABASE_BUSY'))
    await vi.waitFor(() => other.transaction(() => insert(3)))
    expect(await ids()).toEqual([3])
  })

  it('serves reads while many writers queue', async () => {
    const { db, add, ids } = await withItems(file('queue'), { pool: { waitTimeout: '50s' } })
    const go = gate()
    const writers = range(30).map((id) => db.transaction(() => go.passed.then(() => add(id))))
    expect(await ids()).toEqual([])
    go.open()
    await Promise.all(writers)
    expect(await ids()).toEqual(range(30))
  })

  it('takes back the connection of a stream that a request abandoned', async () => {
    const warn = vi.fn()
    const { db, add, ids } = await withItems(
      file('stream'),
      { pool: { maxConnections: 1 } },
      { logger: { warn } },
    )
    await Promise.all([add(1), add(2)])
    const stream = db.selectFrom('items').select('id').stream(1)
    await Context.run(() => stream.next())
    expect([await ids(), warn.mock.calls.length]).toEqual([[1, 2], 1])
    await expect(stream.next()).rejects.toMatchObject({ code: 'TENON_LEASE_ENDED' })
  })

  it('loses no update among three processes that also migrate at once', async () => {
    folder.write({
      'worker.js': `
        import { Database, Migrator, sql } from '@tenonjs/database'
        const db = new Database({ url: 'sqlite:storage/shared', pool: { waitTimeout: '50s' } })
        const up = (it) => sql\`create table counter as select 0 as n\`.execute(it)
        await new Migrator(db, { counter: { up } }).migrate()
        const count = async () => {
          const { n } = await db.selectFrom('counter').select('n').executeTakeFirst()
          await new Promise(setImmediate)
          await db.updateTable('counter').set({ n: n + 1 }).execute()
        }
        const bump = () => sql\`update counter set n = n + 1 returning n\`.execute(db)
        await Promise.all(Array.from({ length: 40 }, () => db.transaction(count).then(bump)))`,
    })
    const workers = range(3).map(
      () => startProcess(process.execPath, ['worker.js'], folder.path).finished,
    )
    expect(await Promise.all(workers)).toMatchObject(Array(3).fill({ code: 0, stderr: '' }))
    expect((await sql`select n from counter`.execute(open(file('shared')))).rows).toEqual([
      { n: 240 },
    ])
  })
})

it('rebuilds a table in a migration without cascading, and refuses a broken foreign key', async () => {
  const { db, add } = await withItems(file('rebuild'))
  await add(1)
  await sql`create table parts (item references items (id) on delete cascade)`.execute(db)
  await sql`insert into parts values (1)`.execute(db)
  const script = (...lines: string[]): Migration => ({
    async up(it) {
      for (const line of lines) await sql.raw(line).execute(it)
    },
  })
  const a = script(
    'create table next (id integer primary key)',
    'insert into next select id from items',
    'drop table items',
    'alter table next rename to items',
  )
  const migrator = new Migrator(db, { a, b: script('delete from items') })
  await expect(migrator.migrate()).rejects.toThrow(/b failed\s+.*parts with a broken foreign key/)
  expect((await sql`select item from parts`.execute(db)).rows).toEqual([{ item: 1 }])
  await expect(sql`insert into parts values (2)`.execute(db)).rejects.toMatchObject({
    kind: 'foreign-key',
  })
})
