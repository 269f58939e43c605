import { json, Migrator, sql, type Migration } from '@tenonjs/database'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { failure, open, range, withItems, type Subject } from './fixture.js'

let tables = 0

/** The same queries on every database. Each branch on `dialect` is a difference in the manual. */
export function portabilityContract({ dialect, url }: Subject) {
  async function withTable(columns: (table: any, db: any) => any) {
    const db = open<any>({ url: url(), timezone: 'UTC' })
    const name = `portable_${++tables}`
    const up: Migration['up'] = (it) =>
      columns(it.schema.createTable(name).addColumn('id', 'integer', it.autoId), it).execute()
    await new Migrator(db, { [name]: { up } }, { table: 'portable_history' }).migrate()
    return {
      insert: (rows: object) => db.insertInto(name).values(rows).execute(),
      select: db.selectFrom(name).selectAll().orderBy('id'),
    }
  }

  describe.each([
    ['Europe/Berlin', -60],
    ['America/New_York', 300],
  ])('in the time zone %s', (zone, offset) => {
    beforeEach(() => {
      vi.stubEnv('TZ', zone)
      expect(new Date('2026-01-05').getTimezoneOffset()).toBe(offset)
    })
    afterEach(() => void vi.unstubAllEnvs())

    it('a default of db.now is the current time, and compares with a Date', async () => {
      const { insert, select } = await withTable((table, db) =>
        table.addColumn('at', 'timestamp(3)', (column: any) => column.defaultTo(db.now)),
      )
      await insert({})
      const minutes = (count: number) => new Date(Date.now() + count * 60_000)
      const [row] = await select
        .where('at', '>', minutes(-5))
        .where('at', '<', minutes(5))
        .execute()
      expect(Math.abs(new Date(row!.at).getTime() - Date.now())).toBeLessThan(300_000)
      expect(typeof row!.at).toBe(dialect === 'sqlite' ? 'string' : 'object')
    })

    it('a time is stored as UTC, also in an hour that the zone has twice', async () => {
      const { insert, select } = await withTable((table) => table.addColumn('at', 'timestamp(3)'))
      const times = ['10-25T00:30', '10-25T01:30', '11-01T05:30', '11-01T06:30'].map(
        (time) => new Date(`2026-${time}:00.123Z`),
      )
      await insert(times.map((at) => ({ at })))
      const rows = await select.select(sql`cast(at as char(24))`.as('text')).execute()
      expect(rows.map((row) => new Date(row.at))).toEqual(times)
      expect(rows[0]!.text).toMatch(/^2026-10-25.00:30:00\.123/)
      expect(await select.where('at', '=', times[1]).execute()).toMatchObject([{ id: 2 }])
    })

    it('a date stays on its day', async () => {
      const { insert, select } = await withTable((table) => table.addColumn('day', 'date'))
      await insert({ day: '1990-05-17' })
      const { day } = await select.executeTakeFirstOrThrow()
      expect(day).toEqual(dialect === 'sqlite' ? '1990-05-17' : new Date('1990-05-17'))
      await insert({ day })
      expect(await select.where('day', '=', '1990-05-17').execute()).toHaveLength(2)
    })

    it('json() writes any JSON value', async () => {
      const type = dialect === 'sqlite' ? 'text' : 'json'
      const { insert, select } = await withTable((table) => table.addColumn('data', type))
      const values = [[], ['a'], 'text', 1.5, null, { list: [], at: new Date(0) }]
      await insert(values.map((value) => ({ data: json(value) })))
      const read = (data: any) => (dialect === 'sqlite' ? JSON.parse(data) : data)
      expect((await select.execute()).map((row) => read(row.data))).toEqual(
        JSON.parse(JSON.stringify(values)),
      )
      expect(() => json({ id: 1n })).toThrow('cannot be written as JSON')
    })

    it('the known differences hold', async () => {
      const { insert, select } = await withTable((table) =>
        table.addColumn('name', 'varchar(9)').addColumn('price', 'decimal(9, 2)'),
      )
      await insert([
        { name: 'Ada', price: '1.50' },
        { name: null, price: null },
      ])
      const count = async (operator: any) =>
        (await select.where('name', operator, 'ada').execute()).length
      const [first] = await select.clearOrderBy().orderBy('name').execute()
      const [ada] = await select.select(sql`7 / 2`.as('half')).execute()
      expect([await count('='), await count('like'), first!.name, ada!.price, ada!.half]).toEqual(
        {
          postgres: [0, 0, 'Ada', '1.50', 3],
          mysql: [1, 1, null, '1.50', '3.5000'],
          sqlite: [0, 1, null, 1.5, 3],
        }[dialect],
      )
    })
  })

  describe('empty and large statements', () => {
    it('an empty list matches no row', async () => {
      const { db, add } = await withItems(url())
      await add(1)
      const select = db.selectFrom('items').select('id')
      expect(await select.where('id', 'in', []).execute()).toEqual([])
      expect(await select.where('name', 'not in', []).execute()).toEqual([{ id: 1 }])
    })

    it('a write of nothing is refused with its reason', async () => {
      const { db } = await withItems(url())
      await expect(db.insertInto('items').values([]).execute()).rejects.toThrow(
        'TENON_INVALID_QUERY: values() got no rows',
      )
      await expect(db.updateTable('items').set({ name: undefined }).execute()).rejects.toThrow(
        'TENON_INVALID_QUERY: set() got no column',
      )
    })

    it('too many parameters name the limit', async () => {
      const { db, ids } = await withItems(url())
      const list = db.selectFrom('items').select('id').where('id', 'in', range(75_000)).execute()
      if (dialect === 'mysql') return expect(await list).toEqual([])
      const limit = dialect === 'postgres' ? 65_535 : 32_766
      expect((await failure(list)).message).toMatch(
        new RegExp(`75000 parameters.*at most ${limit}[^]*batches`),
      )
      expect(await ids()).toEqual([])
    })

    it('a streamed write takes effect, and gives only the rows that it returns', async () => {
      const { db, ids } = await withItems(url())
      const insert = (id: number) => db.insertInto('items').values({ id })
      const rows = []
      for await (const row of insert(1).stream()) rows.push(row)
      for await (const row of insert(2).returning('id').stream()) rows.push(row)
      expect([rows, await ids()]).toEqual([[{ id: 2 }], [1, 2]])
    })
  })
}
