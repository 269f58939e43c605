import { Database, sql, type DatabaseConnectionConfig } from '@tenonjs/database'
import { onTestFinished } from 'vitest'

export interface Schema {
  items: { id: number; name: string | null }
}

/** A database under test. `url` is read only once its server has started. */
export interface Subject {
  readonly dialect: 'postgres' | 'mysql' | 'sqlite'
  /** Whether all of its users take turns on one connection. */
  readonly single?: boolean
  readonly url: () => string
}

/** Opens a database, which is closed after the test. */
export function open<T = Schema>(config: DatabaseConnectionConfig | string, options = {}) {
  const db = new Database<T>(config, options)
  onTestFinished(() => db.close())
  return db
}

/** Opens a database with an empty table of items. */
export async function withItems(
  url: string,
  config: Partial<DatabaseConnectionConfig> = {},
  options = {},
) {
  const db = open({ url, ...config }, options)
  await sql`drop table if exists items`.execute(db)
  await sql`create table items (id integer primary key, name varchar(200))`.execute(db)
  return {
    db,
    add: (id: number, name: string | null = null) =>
      db.insertInto('items').values({ id, name }).execute(),
    ids: async () =>
      (await db.selectFrom('items').select('id').orderBy('id').execute()).map((row) => row.id),
  }
}

/** A promise that the test resolves. */
export function gate() {
  let open!: () => void
  const passed = new Promise<void>((resolve) => (open = resolve))
  return { open, passed }
}

export const failure = (work: Promise<unknown>): Promise<any> =>
  work.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error: unknown) => error,
  )

export const range = (length: number) => Array.from({ length }, (_, index) => index + 1)
