import { AsyncResource } from 'node:async_hooks'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startMariadb } from '@tenonjs-internal/test-support/mariadb-server'
import { startPostgres } from '@tenonjs-internal/test-support/postgres-server'
import { startTogether } from '@tenonjs-internal/test-support/start-together'
import { Cache, Cacheable, CacheEvict, CachePut, ConfigProvider, MemoryStore } from '@tenonjs/cache'
import { Context } from '@tenonjs/context'
import { createApp } from '@tenonjs/core'
import { Database, sql } from '@tenonjs/database'
import { describe, expect, onTestFinished, test, vi } from 'vitest'

function open() {
  const db = new Database('sqlite:test.sqlite', { basePath: tempApp().path })
  onTestFinished(() => db.close())
  return db
}

async function setUp() {
  const [db, store, logger] = [open(), new MemoryStore(), { warn: vi.fn() }]
  const cache = new Cache(store, { logger })
  await sql`create table users as select 'old' as name`.execute(db)
  const load = async () =>
    (await sql<{ name: string }>`select name from users`.execute(db)).rows[0].name
  const read = () => cache.remember('user:1', '1h', load)
  const rename = () => sql`update users set name = 'new'`.execute(db)
  return { db, store, logger, cache, read, rename }
}

const evictions: [string, (cache: Cache) => Promise<unknown>][] = [
  ['delete', (cache) => cache.delete('user:1')],
  ['deleteMany', (cache) => cache.deleteMany(['user:1'])],
  ['clear', (cache) => cache.clear('user:')],
  ['put of nothing', (cache) => cache.put('user:1', '1h', () => undefined)],
]

test.each(evictions)('%s: a row that is cached before the commit goes too', async (_, evict) => {
  const { db, cache, read, rename } = await setUp()
  await db.transaction(async () => {
    await rename()
    await db.transaction(() => evict(cache), { savepoint: true })
    expect(await db.withoutTransaction(read)).toBe('old')
  })
  expect(await read()).toBe('new')
})

test.each([...evictions, ['put', (cache) => cache.put('user:1', '1h', () => 'new')]])(
  '%s: a row that is rolled back does not stay cached',
  async (_, evict) => {
    const { db, cache, read, rename } = await setUp()
    const undone = db.transaction(async () => {
      await rename()
      await evict(cache)
      throw new Error(`undo ${await read()}`)
    })
    await expect(undone).rejects.toThrow('undo new')
    expect(await read()).toBe('old')
  },
)

test("an eviction in another database's transaction waits for the outer one too", async () => {
  const { db, cache, read, rename } = await setUp()
  await db.transaction(async () => {
    await rename()
    await open().transaction(() => cache.delete('user:1'))
    expect(await db.withoutTransaction(read)).toBe('old')
  })
  expect(await read()).toBe('new')
})

test('a value that is written after the delete stays', async () => {
  const { db, cache } = await setUp()
  const keys = ['set', 'many', 'add', 'count', 'after']
  await db.transaction(async () => {
    await db.afterCommit(() => cache.set('after', 1))
    await cache.deleteMany(keys)
    await cache.set('set', 1)
    await cache.setMany({ many: 1 })
    await cache.add('add', 1)
    await cache.increment('count')
  })
  expect(Object.values(await cache.getMany(keys))).toEqual([1, 1, 1, 1, 1])
})

test('a second eviction that fails is logged, and the commit stands', async () => {
  const { db, store, logger, cache, read, rename } = await setUp()
  await db.transaction(async () => {
    await rename()
    await cache.delete('user:1')
    vi.spyOn(store, 'delete').mockRejectedValueOnce(new Error('down'))
  })
  expect(logger.warn.mock.calls).toMatchObject([
    [expect.stringContaining('eviction'), { key: 'c:user:1' }],
  ])
  expect(await read()).toBe('new')
})

const starters = { mariadb: startMariadb, postgres: startPostgres }
const servers = (['mariadb', 'postgres'] as const).filter((name) => installed(name))

describe('what a transaction loads is served to nobody else', () => {
  const started = startTogether(Object.fromEntries(servers.map((name) => [name, starters[name]])))

  describe.each(['sqlite', ...servers])('on %s', (kind) => {
    async function start() {
      const { path } = tempApp()
      const db = new Database(started[kind]?.url ?? 'sqlite:test.sqlite', { basePath: path })
      onTestFinished(() => db.close())
      await sql`drop table if exists users`.execute(db)
      await sql`create table users (name varchar(20))`.execute(db)
      await sql`insert into users values ('old')`.execute(db)
      const load = async () =>
        (await sql<{ name: string }>`select name from users`.execute(db)).rows[0].name
      const rename = () => sql`update users set name = 'new'`.execute(db)

      class Users {
        @Cacheable({ prefix: 'user' })
        async find(_id: number) {
          return load()
        }

        @CachePut({ prefix: 'user' })
        async refresh(_id: number) {
          return load()
        }

        @CacheEvict({ prefix: 'user' })
        async rename(_id: number) {
          await rename()
        }
      }
      const app = await createApp({
        basePath: path,
        discover: false,
        configProviders: [ConfigProvider],
      })
      onTestFinished(() => app.close())
      const [cache, users] = [app.container.get(Cache), app.container.get(Users)]
      const loads = {
        remember: () => cache.remember('user:1', '1h', load),
        put: () => cache.put('user:1', '1h', load),
        withFallback: () => cache.withFallback('user:1', '1h', load),
        Cacheable: () => users.find(1),
        CachePut: () => users.refresh(1),
      }
      return { db, cache, users, load, loads, rename }
    }
    const ways = ['remember', 'put', 'withFallback', 'Cacheable', 'CachePut'] as const
    const elsewhere = <T>(work: () => T) => Context.detach(() => Context.run(work))

    // A transaction on SQLite keeps other writers out, so its snapshot is never old.
    if (kind !== 'sqlite')
      test.each(ways)('%s: not a snapshot from before an eviction', async (way) => {
        const { db, users, load, loads } = await start()
        const work = async () => {
          await load()
          await elsewhere(() => users.rename(1))
          expect(await loads[way]()).toBe('old')
          expect(await elsewhere(() => users.find(1))).toBe('new')
        }
        await db.transaction(work, { isolationLevel: 'repeatable read' })
        expect(await users.find(1)).toBe('new')
      })

    test.each(ways)('%s: not a change that is rolled back', async (way) => {
      const { db, users, loads, rename } = await start()
      const undone = db.transaction(async () => {
        await rename()
        expect(await loads[way]()).toBe('new')
        expect(await elsewhere(() => users.find(1))).toBe('old')
        throw new Error('undo')
      })
      await expect(undone).rejects.toThrow('undo')
      expect(await users.find(1)).toBe('old')
    })

    test('nobody joins its load, and it joins none', async () => {
      const { db, cache, users, load, rename } = await start()
      const during = (other: () => Promise<string>) => async () =>
        `${await load()} ${await other()}`
      await db.transaction(async () => {
        await rename()
        const outside = () => elsewhere(() => users.find(1))
        expect(await cache.remember('user:1', '1h', during(outside))).toBe('new old')
        const inside = AsyncResource.bind(() => cache.remember('other', '1h', load))
        expect(await elsewhere(() => cache.remember('other', '1h', during(inside)))).toBe('old new')
      })
    })

    test('it is served a cached value, but not one that it has evicted', async () => {
      const { db, cache, users } = await start()
      await cache.set('user:1', 'cached')
      await db.transaction(async () => {
        expect(await users.find(1)).toBe('cached')
        await users.rename(1)
        expect([await elsewhere(() => users.find(1)), await users.find(1)]).toEqual(['old', 'new'])
      })
      expect(await users.find(1)).toBe('new')
    })

    test('a loader that opens its own transaction is cached', async () => {
      const { db, cache, load } = await start()
      await cache.remember('user:1', '1h', () => db.transaction(load))
      expect(await cache.get('user:1')).toBe('old')
    })
  })
})
