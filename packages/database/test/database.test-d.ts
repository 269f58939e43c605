import type { ServiceContainer } from '@tenonjs/contracts'
import {
  Database,
  DatabaseManager,
  Migrator,
  sql,
  Transactional,
  type Generated,
  type Kysely,
} from '@tenonjs/database'
import { expectTypeOf } from 'vitest'

declare module '@tenonjs/database' {
  interface Tables {
    authors: { id: Generated<number>; name: string }
  }
}

declare const db: Database
declare const container: ServiceContainer
type Names = Promise<{ name: string }[]>

expectTypeOf(db.selectFrom('authors').select('name').execute()).toEqualTypeOf<Names>()
expectTypeOf(
  container.get(Database).selectFrom('authors').select('name').execute(),
).toEqualTypeOf<Names>()
expectTypeOf(
  db.transaction((trx) => trx.selectFrom('authors').select('name').execute()),
).toEqualTypeOf<Names>()
expectTypeOf(sql<{ n: 1 }>`select 1`.execute(db)).resolves.toExtend<{ rows: { n: 1 }[] }>()
// @ts-expect-error No such table.
db.selectFrom('books')
// @ts-expect-error The name is required.
db.insertInto('authors').values({})
// @ts-expect-error A duration has a unit.
void db.transaction(() => {}, { timeout: 5 })

const audit = container.get(DatabaseManager).connection<{ log: { name: string } }>('audit')
expectTypeOf(audit.selectFrom('log').selectAll().execute()).toEqualTypeOf<Names>()
// @ts-expect-error A type argument replaces `Tables`.
audit.selectFrom('authors')

// Migrations that were written for Kysely fit, as do ones that change data.
export const migrator = new Migrator(audit, {
  a: { up: (it: Kysely<any>) => it.deleteFrom('any').execute() },
  b: { up: (it) => it.updateTable('any').set({ flag: true }).where('id', '>', 1).execute() },
})

export class Service {
  @Transactional({ readOnly: true })
  async find(id: number) {
    return id
  }

  // @ts-expect-error The method would start to return a promise.
  @Transactional()
  count() {
    return 1
  }
}
