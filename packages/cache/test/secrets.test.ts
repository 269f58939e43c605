import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { inspect } from 'node:util'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startRedis, type RedisServer } from '@tenonjs-internal/test-support/redis-server'
import { Cache, FileStore, MemoryStore, type CacheStore } from '@tenonjs/cache'
import { RedisStore, TieredStore } from '@tenonjs/cache/redis'
import { Redis } from '@tenonjs/redis'
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { connect, spyLogger, tempFolder } from './support/tools.js'

const KEY = 'reset:canary-key'
const VALUE = { token: 'canary-value' }
const printed = (value: unknown) => inspect(value, { depth: 9 })

async function placeOrder(call: () => Promise<unknown>) {
  await call()
}

async function failureOf(call: () => Promise<unknown>) {
  const error = await placeOrder(call).then(
    () => expect.unreachable('it succeeded'),
    (thrown) => thrown,
  )
  expect(printed(error)).not.toContain('canary')
  return error
}

/** Sends the canary through every method of a cache whose store fails. */
async function expectNoLeak(store: CacheStore) {
  onTestFinished(() => store.close?.())
  const logger = spyLogger()
  const cache = new Cache(store, { logger })
  const calls = [
    () => cache.get(KEY),
    () => cache.getMany([KEY]),
    () => cache.set(KEY, VALUE),
    () => cache.add(KEY, VALUE),
    () => cache.put(KEY, '1m', () => VALUE),
    () => cache.increment(KEY),
    () => cache.delete(KEY),
    () => cache.clear(KEY),
    () => cache.lock(KEY, '1m', { owner: 'canary-owner' }).acquire(),
  ]
  for (const call of calls) {
    const error = await failureOf(call)
    expect(error).toMatchObject({
      code: 'TENON_CACHE_STORE_FAILED',
      cacheKey: expect.stringContaining(KEY),
    })
    expect(error.stack).toContain('placeOrder')
  }
  expect(await cache.remember(KEY, '1m', () => VALUE)).toEqual(VALUE)
  expect(logger.warn).toHaveBeenCalled()
  expect(printed(logger.warn.mock.calls)).not.toContain('canary')
}

test('a file store that cannot be used', async () => {
  const path = join(tempFolder(), 'file')
  writeFileSync(path, '')
  await expectNoLeak(new FileStore({ path }))
})

test('a custom store that quotes what it was given', async () => {
  const fail = async (...args: unknown[]) => {
    throw new Error('failed', { cause: new Error(`no ${JSON.stringify(args)}`) })
  }
  await expectNoLeak({
    scope: 'shared',
    get: fail,
    set: fail,
    delete: fail,
    clear: fail,
    swap: fail,
  })
})

describe.runIf(installed('redis'))('a Redis that quotes its arguments', () => {
  let server: RedisServer
  beforeAll(async () => {
    const removed = ['GET', 'SET', 'PSETEX', 'EVAL', 'UNLINK', 'SCAN']
    server = await startRedis({ config: removed.map((name) => `rename-command ${name} ""`) })
  })
  afterAll(() => server.stop())

  describe.each([RedisStore, TieredStore])('under $name', (Store) => {
    test('over ioredis', () => expectNoLeak(new Store(connect(server), { timeout: '20s' })))

    test('over a connection', async () => {
      const redis = new Redis({ url: server.url, timeout: '20s' })
      onTestFinished(() => redis.close())
      await expectNoLeak(new Store(redis, { timeout: '20s' }))
    })
  })
})

test("the cache's own refusals", async () => {
  const cache = new Cache(new MemoryStore({ maxSize: '1kb' })) as any
  await cache.set(KEY, VALUE.token)
  await cache.lock(KEY, '1m').acquire()
  const calls = [
    () => cache.increment(KEY),
    () => cache.increment(KEY, VALUE.token),
    () => cache.lock(KEY, '1m').run(() => {}, { wait: '0s' }),
    () => cache.remember(KEY, '1m', VALUE.token),
    () => cache.deleteMany(KEY),
    () => cache.setMany([KEY]),
    () => cache.set(KEY, new Map([[KEY, { [KEY]: () => {} }]])),
    () => cache.set(KEY, { [KEY]: new Map([[KEY, JSON.parse('{"__proto__":"canary"}')]]) }),
    () => cache.set(KEY, VALUE.token.repeat(100)),
  ]
  for (const call of calls) expect((await failureOf(call)).code).toMatch(/^TENON_/)
})

test('an unreadable entry, as the default logger prints it', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  const store = new MemoryStore()
  for (const text of ['t1|||sjcanary', 't1|||sd[["canary",1]]', 'canary']) {
    store.set(`c:${KEY}`, { text })
    expect(await new Cache(store).get(KEY)).toBeUndefined()
  }
  expect(warn).toHaveBeenCalledTimes(3)
  expect(printed(warn.mock.calls)).not.toContain('canary')
})
