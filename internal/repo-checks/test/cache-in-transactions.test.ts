import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { Cache, MemoryStore } from '@tenonjs/cache'
import { Database, sql } from '@tenonjs/database'
import { expect, onTestFinished, test, vi } from 'vitest'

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
