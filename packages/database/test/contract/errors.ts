import { inspect } from 'node:util'
import { json, sql } from '@tenonjs/database'
import { describe, expect, it } from 'vitest'
import { failure, open, withItems, type Subject } from './fixture.js'

const SECRET = 'canary7f3a'
const STORED = 'stored9c1e'

export function errorContract({ dialect, url }: Subject) {
  describe('errors', () => {
    it('hold no parameter and no stored value, however they are printed', async () => {
      const db = open<any>(url())
      await sql`create table secrets (id varchar(40) primary key, name varchar(20) not null,
        age integer check (age > 0), data json)`.execute(db)
      const insert = (row: object) =>
        db
          .insertInto('secrets')
          .values({ id: SECRET, name: SECRET, ...row })
          .execute()
      const update = (row: object) => db.updateTable('secrets').set(row).execute()
      await insert({ id: STORED, name: STORED })
      const cases: Record<string, () => Promise<unknown>> = {
        unique: () => insert({ id: STORED }),
        'not null': () => update({ name: null }),
        check: () => update({ age: -1 }),
        syntax: () => sql`select ${SECRET} ${SECRET} from where ${json([SECRET])}`.execute(db),
        literal: () => sql`select 1 from ${sql.lit(SECRET)} 1 1`.execute(db),
        transaction: () => db.transaction(() => insert({ id: STORED }).catch(() => {})),
        stream: () => db.selectFrom('absent').selectAll().where('id', '=', SECRET).stream().next(),
        ...(dialect === 'sqlite'
          ? { path: () => sql`select json_extract('{}', name) from secrets`.execute(db) }
          : {
              type: () => insert({ age: `it's "${SECRET}"` }),
              'stored type': () => update({ age: sql`cast(name as integer)` }),
              json: () => insert({ data: `{${SECRET}` }),
              bytes: () => insert({ age: Buffer.from(SECRET) }),
            }),
      }
      for (const [name, work] of Object.entries(cases)) {
        const error = await failure(work())
        const printed = inspect(error, { depth: 9, showHidden: true }) + JSON.stringify(error)
        expect.soft(printed.match(new RegExp(`.*(${SECRET}|${STORED}).*`, 'g')), name).toBeNull()
      }
      // A program can still read what the server said.
      const { cause } = await failure(insert({ id: STORED }))
      expect(cause.detail ?? cause.serverMessage).toContain(
        dialect === 'sqlite' ? 'secrets.id' : STORED,
      )
    })

    it('have the calling line in their stack', async () => {
      const { db, add } = await withItems(url())
      await add(1)
      async function theCaller(query: { execute(): Promise<unknown> }) {
        await query.execute()
      }
      const insert = db.insertInto('items').values({ id: 1 })
      expect((await failure(theCaller(insert))).stack).toContain('theCaller')
      expect((await failure(db.transaction(() => theCaller(insert)))).stack).toContain('theCaller')
    })

    it('say to migrate when a table or a column is missing', async () => {
      const { db } = await withItems(url(), {}, { name: 'audit' })
      for (const query of [sql`select 1 from absent`, sql`select absent from items`])
        await expect(query.execute(db)).rejects.toThrow('run `tenon migrate --connection audit`')
    })
  })
}
