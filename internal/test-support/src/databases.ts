import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { installed } from './installed.js'
import { startMariadb } from './mariadb-server.js'
import { startPostgres } from './postgres-server.js'
import { startTogether } from './start-together.js'

export interface TestDatabase {
  readonly name: string
  readonly dialect: 'sqlite' | 'postgres' | 'mysql'
  /** Known once the tests run. */
  readonly url: () => string
}

async function startSqlite(): Promise<{ url: string; stop(): Promise<void> }> {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-test-'))
  return {
    url: `sqlite:${join(folder, 'test.sqlite')}`,
    stop: async () => rmSync(folder, { recursive: true, force: true }),
  }
}

/** An empty database of each kind for the current file: `describe.each(allDatabases())('$name', …)`. */
export function allDatabases(): TestDatabase[] {
  const kinds = [
    { name: 'SQLite', dialect: 'sqlite', start: startSqlite, present: true },
    {
      name: 'PostgreSQL',
      dialect: 'postgres',
      start: startPostgres,
      present: installed('postgres'),
    },
    { name: 'MariaDB', dialect: 'mysql', start: startMariadb, present: installed('mariadb') },
  ] as const
  const present = kinds.filter((kind) => kind.present)
  const servers = startTogether(Object.fromEntries(present.map(({ name, start }) => [name, start])))
  return present.map(({ name, dialect }) => ({ name, dialect, url: () => servers[name]!.url }))
}
