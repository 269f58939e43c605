import { cpSync, existsSync, realpathSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { inspect } from 'node:util'
import { repoRoot, tempApp } from '@tenonjs-internal/test-support/temp-app'
import { startProcess } from '@tenonjs-internal/test-support/tenon-process'
import { Database, DatabaseManager, Migrator, sql } from '@tenonjs/database'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { open } from './contract/fixture.js'

function refusal(url: string) {
  try {
    return new Database(url)
  } catch (error) {
    return error
  }
}

describe('URLs', () => {
  it.each([
    ['postgres://u:p@db.invalid/name?sslmode=require', 'postgres'],
    ['postgresql://u@/name?host=/some/folder', 'postgres'],
    ['postgres://u:p@ss@[::1]:1/name', 'postgres'],
    ['mariadb://u:p%2F@db.invalid:1/name', 'mysql'],
    ['sqlite::memory:', 'sqlite'],
    ['file:./dev.db', 'sqlite'],
  ])('takes %s', (url, dialect) => {
    expect(new Database(url).dialect).toBe(dialect)
  })

  it.each([
    '',
    'storage/db.sqlite',
    'mongodb://db.invalid',
    'sqlite:',
    'sqlite://',
    'sqlite:a?mode=ro',
    'postgres:name',
    'mysql://u:100%@db.invalid',
  ])('refuses %j', (url) => {
    expect(refusal(url)).toMatchObject({ code: 'TENON_INVALID_OPTIONS' })
  })

  it('refuses an unescaped password without showing it', () => {
    const property = fc.property(fc.stringMatching(/^[0-9a-z:]{0,5}[/?#][ -~]{0,5}$/), (start) => {
      const error = refusal(`postgres://user:${start}hunter2@db.invalid/name`)
      expect(error).toMatchObject({ code: 'TENON_INVALID_OPTIONS' })
      expect(inspect(error)).not.toContain('hunter2')
    })
    fc.assert(property, { seed: 5 })
  })

  it('finds a SQLite file from the base path, or by its absolute path', async () => {
    const { path } = tempApp()
    const urls = [
      'sqlite:a/0',
      'sqlite://a/1',
      `sqlite://${path}/a/2`,
      pathToFileURL(`${path}/a/3 é`).href,
    ]
    for (const url of urls) await sql`select 1`.execute(open(url, { basePath: path }))
    expect(['0', '1', '2', '3 é'].filter((name) => !existsSync(join(path, 'a', name)))).toEqual([])
  })
})

it('gives one database for each name, and suggests the nearest', () => {
  const manager = new DatabaseManager({
    default: 'main',
    connections: { main: { url: 'sqlite::memory:' } },
  })
  expect(manager.connection()).toBe(manager.connection('main'))
  expect(() => manager.connection('mian')).toThrow(
    /TENON_DATABASE_UNKNOWN_CONNECTION.*Did you mean "main"/s,
  )
})

it('takes a connection that is only a URL, and never quotes a wrong one', () => {
  const manager = (reports: string) => new DatabaseManager({ connections: { reports } })
  expect(manager('mysql://db.invalid/a').connection('reports').dialect).toBe('mysql')
  const wrong = () => manager('postgres://user:a/hunter2@db.invalid/name')
  expect(wrong).toThrow('connections.reports must be a URL such as')
  expect(wrong).not.toThrow('hunter2')
})

it('refuses a migrator without a Database, or without migrations by name', () => {
  const db = open('sqlite::memory:')
  expect(() => new Migrator(db.kysely as never, {})).toThrow('database must be a Database')
  expect(() => new Migrator(db, 'database/migrations' as never)).toThrow('source must be')
})

it('names the install command of a missing driver, and finds one that only the app has', async () => {
  // A copy, from where the drivers that this repository has installed are out of reach.
  const app = tempApp(
    {
      'main.js': `
      import { Database, sql } from './lib/dist/index.js'
      for (const url of ['postgres://db.invalid', 'mysql://db.invalid', 'sqlite::memory:'])
        await sql\`select 1\`.execute(new Database(url, { basePath: 'site' }))
          .then(() => console.log('works'), (error) => console.log(error.message))`,
      'site/node_modules/.keep': '',
    },
    { packages: ['context', 'pool', 'support'] },
  )
  const own = join(repoRoot, 'packages/database')
  cpSync(join(own, 'dist'), join(app.path, 'lib/dist'), { recursive: true })
  for (const [name, folder] of [
    ['kysely', '.'],
    ['libsql', 'site'],
  ])
    symlinkSync(
      realpathSync(join(own, 'node_modules', name)),
      join(app.path, folder, 'node_modules', name),
    )
  const { stdout } = await startProcess(process.execPath, ['main.js'], app.path).finished
  expect(stdout).toMatch(
    /^TENON_DATABASE_DRIVER_MISSING.*npm install pg\n.*npm install mysql2\nworks\n$/s,
  )
})

it('loads neither Kysely nor a driver until the first query, even while the app imports Kysely', async () => {
  const kysely = pathToFileURL(
    join(repoRoot, 'packages/database/node_modules/kysely/dist/esm/index.js'),
  )
  const app = tempApp(
    {
      'main.js': `
      import { Session } from 'node:inspector'
      import { createApp } from '@tenonjs/core'
      import { Database } from '@tenonjs/database'
      const loaded = new Set()
      const session = new Session()
      session.connect()
      session.on('Debugger.scriptParsed', ({ params }) =>
        loaded.add(/node_modules\\/(kysely|libsql|pg|mysql2)\\//.exec(params.url)?.[1]))
      session.post('Debugger.enable')
      const report = () => console.log(JSON.stringify([...loaded].filter(Boolean).sort()))
      const app = await createApp({ basePath: process.cwd() })
      const db = app.container.get(Database)
      report()
      const importing = import('${kysely.href}')
      await new Promise((resolve) => setTimeout(resolve, 5))
      await db.selectNoFrom((eb) => eb.lit(1).as('n')).execute()
      await importing
      report()
      await app.close()`,
    },
    { packages: ['database', 'pool'] },
  )
  const finished = await startProcess(process.execPath, ['main.js'], app.path).finished
  expect(finished).toMatchObject({ code: 0, stdout: '[]\n["kysely","libsql"]\n' })
})
