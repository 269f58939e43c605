import { installed } from '@tenonjs-internal/test-support/installed'
import { startMariadb, type MariadbServer } from '@tenonjs-internal/test-support/mariadb-server'
import { Migrator, sql } from '@tenonjs/database'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { failure, open, withItems } from './contract/fixture.js'
import { databaseContract } from './contract/index.js'
import { outageContract } from './contract/outages.js'
import { serverSettingsContract } from './contract/server-settings.js'
import { tlsContract } from './contract/tls.js'

describe.runIf(installed('mariadb'))('MariaDB', () => {
  let server: MariadbServer
  beforeAll(async () => void (server = await startMariadb()))
  afterAll(() => server.stop())

  databaseContract({ dialect: 'mysql', url: () => server.url })
  outageContract(() => server)
  serverSettingsContract('mysql', () => server.url)
  tlsContract('mysql', () => server)

  it('gives the id of an insert', async () => {
    const db = open<any>(server.url.replace('mysql:', 'mariadb:'))
    await sql`create table counted (id serial, n integer) auto_increment = 7`.execute(db)
    expect((await db.insertInto('counted').values({ n: 1 }).executeTakeFirst()).insertId).toBe(7n)
  })

  it('never connects in clear when the URL asks for TLS', async () => {
    const ask = (mode: string) => sql`select 1 as n`.execute(open(`${server.url}?ssl-mode=${mode}`))
    await expect(ask('REQUIRED')).rejects.toThrow('secure connection')
    expect((await ask('DISABLED')).rows).toEqual([{ n: 1 }])
  })

  it("keeps quotes as text and times in UTC, whatever the server's own settings", async () => {
    const admin = open(server.url)
    await sql`set global sql_mode = 'NO_BACKSLASH_ESCAPES,STRICT_ALL_TABLES', global time_zone = '+05:00'`.execute(
      admin,
    )
    const query = sql`select ${"it's \\"} as text, from_unixtime(86400) as at`
    const result = await query
      .execute(open(server.url))
      .finally(() => sql`set global sql_mode = default, global time_zone = default`.execute(admin))
    expect(result.rows).toEqual([{ text: "it's \\", at: new Date(86_400_000) }])
  })

  async function setGlobal(name: string, value: number) {
    const admin = open(server.url)
    const set = (to: unknown) => sql`set global ${sql.raw(name)} = ${to}`.execute(admin)
    await set(value)
    onTestFinished(() => set(sql`default`).then(() => {}))
  }

  it('keeps a write although the server has autocommit=0', async () => {
    await setGlobal('autocommit', 0)
    const { db, add } = await withItems(server.url, { pool: { maxConnections: 1 } })
    await add(1)
    // Nor does a session that turned it off go back to the pool.
    await sql`set autocommit = 0`.execute(db)
    await add(2)
    await db.close()
    const rows = await open(server.url).selectFrom('items').select('id').orderBy('id').execute()
    expect(rows).toEqual([{ id: 1 }, { id: 2 }])
  })

  it('replaces the connection after "packet too large"', async () => {
    await setGlobal('max_allowed_packet', 16_384)
    const { add, ids } = await withItems(server.url, { pool: { maxConnections: 1 } })
    await expect(add(1, 'x'.repeat(20_000))).rejects.toThrow(
      "raise the server's max_allowed_packet",
    )
    await add(2)
    expect(await ids()).toEqual([2])
  })

  it('fails to migrate at once if the URL names no database', async () => {
    const db = open(server.url.replace(/tenon$/, ''))
    const error = await failure(new Migrator(db, { a: { up: async () => {} } }).migrate())
    expect(error.message).toContain('Name the database in the URL')
  })

  it("gives a procedure's rows, and no status packet among them", async () => {
    const db = open(server.url)
    await sql`create procedure two() begin select 1 as n; select 2 as n; end`.execute(db)
    await sql`create procedure silent() begin end`.execute(db)
    expect((await sql`call two()`.execute(db)).rows).toEqual([{ n: 1 }, { n: 2 }])
    expect((await sql`call silent()`.execute(db)).rows).toEqual([])
  })
})
