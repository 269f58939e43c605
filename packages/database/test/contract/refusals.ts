import { QueryError, sql } from '@tenonjs/database'
import { describe, expect, it } from 'vitest'
import { failure, open, withItems, type Subject } from './fixture.js'

export function refusalContract({ dialect, url }: Subject) {
  /** SQLite does not name a unique constraint, and says nothing at all of a foreign key. */
  const unlessSqlite = <T>(value: T) => (dialect === 'sqlite' ? undefined : value)

  async function withOrders() {
    const db = open<any>(url())
    for (const table of ['orders', 'shop staff'])
      await db.schema.dropTable(table).ifExists().execute()
    await db.schema
      .createTable('shop staff')
      .addColumn('id', 'integer', (column) => column.primaryKey())
      .addColumn('shop', 'integer')
      .addColumn('Nick name', 'varchar(99)')
      .addUniqueConstraint('one nick', ['shop', 'Nick name'])
      .execute()
    await db.schema
      .createTable('orders')
      .addColumn('seller', 'integer', (column) => column.notNull())
      .addColumn('size', 'integer')
      .addCheckConstraint('some_size', sql`size > 0`)
      .addForeignKeyConstraint('by_staff', ['seller'], 'shop staff', ['id'], (key) =>
        key.onDelete('restrict'),
      )
      .execute()
    const hire = (id: number, nick: string) =>
      db.insertInto('shop staff').values({ id, shop: 1, 'Nick name': nick }).execute()
    const order = (seller: number | null, size = 1) =>
      db.insertInto('orders').values({ seller, size }).execute()
    await hire(1, 'ada')
    return { db, hire, order }
  }

  describe('refusals', () => {
    it('are a QueryError that shows the statement, and no parameter', async () => {
      const { db, add } = await withItems(url())
      await add(1)
      const error = await failure(add(1, 'private words'))
      expect(error).toBeInstanceOf(QueryError)
      expect(error).toMatchObject({ code: 'TENON_QUERY_FAILED', kind: 'unique', columns: ['id'] })
      expect(error.message).toContain('insert into')
      expect(JSON.stringify([error.message, error.cause])).not.toContain('private words')
      expect(await failure(sql`selec 1`.execute(db))).toMatchObject({
        kind: 'other',
        constraint: undefined,
        columns: [],
      })
    })

    it('name the columns of a unique key, whatever the value or the statement', async () => {
      const { db, hire } = await withOrders()
      const nick = "x' for key 'PRIMARY') (id)=(1"
      await hire(2, nick)
      const rename = db.updateTable('shop staff as s').set({ 'Nick name': nick })
      const table = sql.table('shop staff')
      const attempts = [
        () => hire(3, nick),
        () => rename.execute(),
        () => db.transaction(() => hire(3, nick)),
        () => sql`\n  INSERT INTO ${table} VALUES (3, 1, 'ada')`.execute(db),
      ]
      for (const attempt of attempts) {
        expect(await failure(attempt())).toMatchObject({
          kind: 'unique',
          constraint: unlessSqlite('one nick'),
          columns: ['shop', 'Nick name'],
        })
      }
    })

    it.skipIf(dialect === 'mysql')('name an index on an expression, and no column', async () => {
      const { db, add } = await withItems(url())
      await sql`create unique index items_name on items (lower(name))`.execute(db)
      await add(1, 'ada')
      expect(await failure(add(2, 'Ada'))).toMatchObject({
        kind: 'unique',
        constraint: 'items_name',
        columns: [],
      })
    })

    it('tell a foreign key, from either side', async () => {
      const { db, order } = await withOrders()
      const broken = (column: string) => ({
        kind: 'foreign-key',
        constraint: unlessSqlite('by_staff'),
        columns: unlessSqlite([column]) ?? [],
      })
      await order(1)
      expect(await failure(order(2))).toMatchObject(broken('seller'))
      expect(await failure(db.deleteFrom('shop staff').execute())).toMatchObject(broken('id'))
    })

    it('name the column that needs a value, and the check that failed', async () => {
      const { db, order } = await withOrders()
      const missing = { kind: 'not-null', constraint: undefined, columns: ['seller'] }
      expect(await failure(order(null))).toMatchObject(missing)
      expect(await failure(db.insertInto('orders').values({ size: 1 }).execute())).toMatchObject(
        missing,
      )
      expect(await failure(order(1, 0))).toMatchObject({
        kind: 'check',
        constraint: 'some_size',
        columns: [],
      })
    })
  })
}
