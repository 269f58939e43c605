import { installed } from '@tenonjs-internal/test-support/installed'
import { startMariadb, type MariadbServer } from '@tenonjs-internal/test-support/mariadb-server'
import { sql } from '@tenonjs/database'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { open } from './contract/fixture.js'
import { databaseContract } from './contract/index.js'
import { outageContract } from './contract/outages.js'

describe.runIf(installed('mariadb'))('MariaDB', () => {
  let server: MariadbServer
  beforeAll(async () => void (server = await startMariadb()))
  afterAll(() => server.stop())

  databaseContract({ dialect: 'mysql', url: () => server.url })
  outageContract(() => server)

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
})
