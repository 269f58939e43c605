import { Context } from '@tenonjs/context'
import { sql } from '@tenonjs/database'
import { CamelCasePlugin, NoResultError } from 'kysely'
import { describe, expect, it, vi } from 'vitest'
import { open, range, withItems, type Subject } from './fixture.js'

export function queryContract({ dialect, url }: Subject) {
  describe('queries', () => {
    it('inserts, updates, selects and deletes, with counts', async () => {
      const { db, add, ids } = await withItems(url())
      expect(db.dialect).toBe(dialect)
      await Promise.all(range(3).map((id) => add(id)))
      const update = db.updateTable('items').set({ name: 'x' }).where('id', '>', 1)
      expect((await update.executeTakeFirst()).numUpdatedRows).toBe(2n)
      const remove = db.deleteFrom('items').where('id', '=', 2)
      expect((await remove.executeTakeFirst()).numDeletedRows).toBe(1n)
      expect(await ids()).toEqual([1, 3])
      expect(
        await db.selectFrom('items').selectAll().orderBy('id').limit(1).offset(1).execute(),
      ).toEqual([{ id: 3, name: 'x' }])
      expect((await db.introspection.getTables()).map((table) => table.name)).toContain('items')
    })

    it('keeps text as text, and stores an object as JSON', async () => {
      const { db, add } = await withItems(url())
      const names = ["'); drop table items; --", "\\' or 1=1", '? $1 :a', 'é😀', '', { name: 1 }]
      for (const [id, name] of names.entries()) await add(id, name as string)
      const rows = await db.selectFrom('items').select('name').orderBy('id').execute()
      expect(rows.map((row) => row.name)).toEqual([...names.slice(0, -1), '{"name":1}'])
      const asked = db.selectFrom('items').select(sql.lit('why?').as('what?')).where('id', '=', 1)
      expect(await asked.execute()).toEqual([{ 'what?': 'why?' }])
    })

    it('stores booleans, dates, bytes and large integers without loss', async () => {
      const db = open<any>(url())
      const [time, bytes] =
        dialect === 'postgres' ? ['timestamptz', 'bytea'] : ['datetime(3)', 'blob']
      await sql
        .raw(`create table kinds (flag boolean, at ${time}, data ${bytes}, big bigint)`)
        .execute(db)
      const at = new Date('2024-02-29T23:59:58.123Z')
      const data = Buffer.from([0, 255, 39])
      await db
        .insertInto('kinds')
        .values({ flag: true, at, data, big: 2n ** 62n + 1n })
        .execute()
      const row = await db
        .selectFrom('kinds')
        .selectAll()
        .where('flag', '=', true)
        .where('at', '=', at)
        .executeTakeFirstOrThrow()
      expect([new Date(row.at), row.data, BigInt(row.big)]).toEqual([at, data, 2n ** 62n + 1n])
    })

    it("throws the same classes as the app's own import of Kysely", async () => {
      const { db } = await withItems(url())
      const first = db.selectFrom('items').selectAll().executeTakeFirstOrThrow()
      await expect(first).rejects.toBeInstanceOf(NoResultError)
    })

    it('applies plugins and the log, in transactions too', async () => {
      const log = vi.fn()
      const db = open({ url: url(), plugins: [new CamelCasePlugin()], log })
      const query = sql`select 1 as snake_case`
      expect((await query.execute(db)).rows).toEqual([{ snakeCase: 1 }])
      expect((await db.transaction((trx) => query.execute(trx))).rows).toEqual([{ snakeCase: 1 }])
      expect(log.mock.calls.map(([event]) => event.query.sql)).toEqual(
        Array(2).fill('select 1 as snake_case'),
      )
    })

    it('streams rows, and frees the connection when the reader stops early', async () => {
      const { db, add, ids } = await withItems(url(), { pool: { maxConnections: 1 } })
      await db
        .insertInto('items')
        .values(range(250).map((id) => ({ id })))
        .execute()
      const stream = () =>
        db.selectFrom('items').select('id').where('id', '>', 0).orderBy('id').stream(7)
      const seen = []
      for await (const row of stream()) seen.push(row.id)
      expect(seen).toEqual(range(250))
      for await (const row of stream()) if (row.id === 2) break
      await db.transaction(async () => {
        for await (const row of stream()) if (row.id === 1) await add(251)
      })
      expect(await ids()).toEqual(range(251))
    })

    it('lets a query outlive its request', async () => {
      const warn = vi.fn()
      const { db, add, ids } = await withItems(url(), {}, { logger: { warn } })
      let late!: Promise<unknown>
      await Context.run(
        () =>
          new Promise<void>((endRequest) => {
            late = db.transaction(async () => {
              endRequest()
              await add(1)
              await add(2)
            })
          }),
      )
      await late
      expect(await ids()).toEqual([1, 2])
      expect(warn).not.toHaveBeenCalled()
    })

    it('hands nobody a connection that was left in a transaction', async () => {
      const { db, add } = await withItems(url(), { pool: { maxConnections: 1 } })
      await sql`begin`.execute(db)
      await add(1)
      await sql`rollback`.execute(db).catch(() => {})
      expect(await db.selectFrom('items').select('id').execute()).toEqual([{ id: 1 }])
    })

    it('refuses queries once closed', async () => {
      const { db, ids } = await withItems(url())
      await db.close()
      await expect(ids()).rejects.toMatchObject({ code: 'TENON_POOL_CLOSED' })
    })
  })
}
