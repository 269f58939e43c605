import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { tempApp, type Files } from '@tenonjs-internal/test-support/temp-app'
import { Injectable } from '@tenonjs/container'
import { BootWarnings, type Class, type HealthCheck } from '@tenonjs/contracts'
import { createApp } from '@tenonjs/core'
import {
  createMigrator,
  Database,
  DatabaseManager,
  Migrator,
  sql,
  Transactional,
  writeMigration,
  type Migration,
} from '@tenonjs/database'
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import type { Schema } from './contract/fixture.js'

beforeEach(() => void vi.stubEnv('DATABASE_URL', undefined))
afterEach(() => void vi.unstubAllEnvs())

const ITEMS = `export const up = (db) =>
  db.schema.createTable('items').addColumn('id', 'integer').addColumn('name', 'text').execute()`
const audit = { connections: { audit: { url: 'sqlite:storage/audit.sqlite' } } }

async function boot(config = {}, files: Files = {}) {
  const { path } = tempApp(
    {
      'database/migrations/1_items.js': ITEMS,
      'database/migrations/audit/1_log.js': ITEMS,
      ...files,
    },
    { packages: ['database', 'pool'] },
  )
  const app = await createApp({ basePath: path, config })
  onTestFinished(() => app.close())
  return app
}

const count = async (db: any) => (await db.selectFrom('items').selectAll().execute()).length

@Injectable()
class Stock {
  constructor(
    readonly db: Database<Schema>,
    readonly databases: DatabaseManager,
  ) {}

  @Transactional()
  async add(id: number) {
    await this.db.insertInto('items').values({ id }).execute()
    if (id < 0) throw new Error('negative')
    return id
  }

  @Transactional()
  @Transactional({ connection: 'audit' })
  async addAll(...ids: number[]) {
    await this.databases.connection<Schema>('audit').insertInto('items').values({ id: 0 }).execute()
    for (const id of ids) await this.add(id)
  }
}

describe('in an app', () => {
  it('uses storage/database.sqlite, from the first query until the app closes', async () => {
    const app = await boot()
    const db = app.container.get(Database)
    const file = join(app.paths.base, 'storage/database.sqlite')
    expect(existsSync(file)).toBe(false)
    expect(await app.container.get(Migrator).migrate()).toEqual(['1_items'])
    expect([existsSync(file), await count(db)]).toEqual([true, 0])
    await app.close()
    await expect(count(db)).rejects.toMatchObject({ code: 'TENON_POOL_CLOSED' })
  })

  it('reads DATABASE_URL', async () => {
    const app = await boot({}, { '.env': 'DATABASE_URL=mysql://db.invalid/shop' })
    expect(app.container.get(Database).dialect).toBe('mysql')
  })

  it('runs @Transactional methods in transactions of the connections that they name', async () => {
    const app = await boot({ database: audit })
    await createMigrator(app).migrate()
    expect(await createMigrator(app, 'audit').migrate()).toEqual(['1_log'])
    const stock = app.container.get(Stock)
    expect(await stock.add(1)).toBe(1)
    await stock.addAll(2, 3)
    await expect(stock.addAll(4, -1)).rejects.toThrow('negative')
    expect([await count(stock.db), await count(stock.databases.connection('audit'))]).toEqual([
      3, 1,
    ])
  })

  it('shares no transaction with another app', async () => {
    const [one, other] = [await boot(), await boot()].map((app) => app.container.get(Database))
    expect(await one.transaction(() => [one.inTransaction, other.inTransaction])).toEqual([
      true,
      false,
    ])
  })

  it.each([
    [{ database: { default: 'main' } }, /"main", which database\.default names/],
    [{ dependencies: [{ provide: Stock, useClass: Stock }] }, /"audit", which Stock\.addAll names/],
    [
      { database: { connections: { default: { querytimeout: '1s' } } } },
      /Did you mean "queryTimeout"/,
    ],
    [
      { database: { connections: { default: { url: 'oracle://a:b@c' } } } },
      /url must be a URL such as/,
    ],
  ])('stops the boot at a mistake in %j', async (config, message) => {
    await expect(boot(config)).rejects.toThrow(message)
  })

  it('does not take a migration that was never compiled for none', async () => {
    const app = await boot(
      {},
      { 'tsconfig.json': {}, 'dist/config/config.js': 'export default {}' },
    )
    await expect(createMigrator(app).migrate()).rejects.toThrow('1_items has not been compiled')
  })

  it('is ready while the default connection and those in use answer', async () => {
    const app = await boot({
      database: { connections: { broken: { url: 'sqlite:package.json/x' } } },
    })
    const health = app.container.get(app.config.get<Class<HealthCheck>>('health.checks.database'))
    await health.check()
    await sql`select 1`
      .execute(app.container.get(DatabaseManager).connection('broken'))
      .catch(() => {})
    await expect(health.check()).rejects.toThrow('database.broken')
  })

  it('is ready by the connections that healthCheck chooses', async () => {
    const check = async (connections: object) => {
      const app = await boot({ database: { connections } })
      const Check = app.config.get<Class<HealthCheck>>('health.checks.database')
      return app.container.get(Check).check()
    }
    const url = 'sqlite:package.json/x'
    await check({ default: { url, healthCheck: false } })
    await expect(check({ spare: { url, healthCheck: true } })).rejects.toThrow('database.spare')
  })

  it.each(['sqlite:storage/database.sqlite', 'mysql://db.invalid/shop'])(
    'takes %s alone as the default connection',
    async (url) => {
      const app = await boot({ database: { connections: { default: url } } })
      expect(app.container.get(Database).dialect).toBe(url.split(':')[0])
    },
  )

  it('writes migrations that sort last, and never twice or outside their folder', async () => {
    const app = await boot({}, { 'database/migrations/29990101000000_early.js': ITEMS })
    const file = await writeMigration(app, 'CreateSessions', ITEMS)
    expect(file).toBe('database/migrations/29990101000001_create_sessions.js')
    expect(readFileSync(join(app.paths.base, file), 'utf8')).toBe(ITEMS)
    await expect(writeMigration(app, 'create-sessions', '')).rejects.toMatchObject({
      code: 'TENON_MIGRATION_EXISTS',
    })
    await expect(writeMigration(app, '../up', '')).rejects.toMatchObject({
      code: 'TENON_INVALID_MIGRATION',
    })
  })

  it.each([
    ['2_empty.js', '2_empty has no up function'],
    ['2_typed.ts', '2_typed.ts is TypeScript that is not compiled'],
  ])('migrates nothing beside %s', async (file, message) => {
    const app = await boot({}, { [`database/migrations/${file}`]: 'export {}' })
    await expect(app.container.get(Migrator).migrate()).rejects.toThrow(message)
    expect(await app.container.get(Database).introspection.getTables()).toEqual([])
  })
})

it('keeps the calling line in the stack of a query that fails under @Transactional', async () => {
  const app = await boot()
  const error = await app.container
    .get(Stock)
    .add(1)
    .catch((error) => error)
  expect(error.message).toContain('run `tenon migrate`')
  expect(error.stack).toMatch(/Stock\.add .*app\.test\.ts/)
})

describe('boot warnings', () => {
  const warnings = async (database: object) =>
    (await boot({ database })).container.get(BootWarnings).all()
  // A boot does not connect.
  const url = 'postgres://127.0.0.1/app'

  it('name a PostgreSQL connection with no timezone, and the upgrade step', async () => {
    expect(await warnings({ connections: { default: { url } } })).toEqual([
      expect.stringMatching(/"default" has no timezone.*'UTC'.*'local'/),
    ])
    expect(await warnings({ timezone: 'UTC', connections: { default: { url } } })).toEqual([])
    expect(await warnings({ connections: { default: { url, timezone: 'local' } } })).toEqual([])
  })

  it('name a TLS parameter that cannot be honoured', async () => {
    const connections = { default: { url: `${url}?sslmode=strong` } }
    expect(await warnings({ timezone: 'UTC', connections })).toEqual([
      expect.stringMatching(/TENON_DATABASE_TLS.*"sslmode"/),
    ])
  })

  it("name SQLite's columns that default to current_timestamp", async () => {
    const url = `sqlite:${join(tempApp({}).path, 'old.sqlite')}`
    const db = new Database(url)
    await sql`create table posts (made text default current_timestamp,
      seen text default (strftime('%Y-%m-%dT%H:%M:%fZ', 'now')))`.execute(db)
    await db.close()
    expect(await warnings({ connections: { default: { url } } })).toEqual([
      expect.stringMatching(/the default of posts\.made is.*db\.now/),
    ])
    // The manual's upgrade step.
    const up: Migration['up'] = async (db) => {
      await sql`insert into posts (made) values ('2026-01-05 09:30:00')`.execute(db)
      await sql`alter table posts alter column made to made text default ${db.now}`.execute(db)
      await sql`update posts set made = strftime('%Y-%m-%dT%H:%M:%fZ', made)`.execute(db)
    }
    await using upgraded = new Database<any>(url)
    await new Migrator(upgraded, { a: { up } }).migrate()
    await upgraded.insertInto('posts').values({}).execute()
    expect(await upgraded.selectFrom('posts').select('made').execute()).toEqual([
      { made: '2026-01-05T09:30:00.000Z' },
      { made: expect.stringMatching(/T.*Z$/) },
    ])
    expect(await warnings({ connections: { default: { url } } })).toEqual([])
  })
})
