import { installed } from '@tenonjs-internal/test-support/installed'
import { startRedis, type RedisServer } from '@tenonjs-internal/test-support/redis-server'
import { Cache } from '@tenonjs/cache'
import {
  RedisStore,
  TieredStore,
  type RedisCacheClient,
  type TieredStoreOptions,
} from '@tenonjs/cache/redis'
import { Redis } from '@tenonjs/redis'
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest'
import { coded, connect, gate, spyLogger, times, until } from './support/tools.js'

describe.runIf(installed('redis'))('Redis', () => {
  let server: RedisServer
  beforeAll(async () => void (server = await startRedis()))
  beforeEach(async () => {
    await server.command('flushall')
  })
  afterAll(() => server.stop())

  const clients: [string, () => RedisCacheClient][] = [
    ['ioredis', () => connect(server)],
    [
      'a connection',
      () => {
        const redis = new Redis({ url: server.url, timeout: '500ms' })
        onTestFinished(() => redis.close())
        return redis
      },
    ],
  ]

  async function commandsDuring(work: () => Promise<unknown>) {
    await server.command('config', 'resetstat')
    await work()
    const stats = await server.command('info', 'commandstats')
    const calls = [...stats.matchAll(/cmdstat_(\w+):calls=(\d+)/g)].map(([, name, n]) => [
      name,
      Number(n),
    ])
    return Object.fromEntries(calls.filter(([name]) => name !== 'hello' && name !== 'ping'))
  }

  test('an entry is one key with a ttl, and a hit is one GET', async () => {
    const cache = new Cache(new RedisStore(connect(server), { timeout: '20s' }))
    await cache.remember('user:1', '10m', () => 'Ada')
    expect(await server.command('keys', '*')).toBe('c:user:1')
    expect(Number(await server.command('ttl', 'c:user:1'))).toBeCloseTo(600, -2)
    expect(await commandsDuring(() => cache.remember('user:1', '10m', () => 'no'))).toEqual({
      get: 1,
    })
  })

  test('clear takes every key of the cache, and no session', async () => {
    const cache = new Cache(new RedisStore(connect(server), { timeout: '20s' }))
    await server.command('set', 'session:1', 'kept')
    await cache.setMany(Array.from({ length: 2500 }, (_, index) => [`${index}`, index] as const))
    await cache.clear()
    expect(await server.command('keys', '*')).toBe('session:1')
  })

  test('a key of another type or with raw bytes is a logged miss, which a load replaces', async () => {
    const [client, logger] = [connect(server), spyLogger()]
    const cache = new Cache(new RedisStore(client, { timeout: '20s' }), { logger })
    await Promise.all([
      client.lpush('c:list', 'x'),
      client.set('c:bytes', Buffer.from([0xff, 0xfe])),
    ])
    for (const key of ['list', 'bytes']) {
      expect(await cache.get(key)).toBeUndefined()
      await cache.remember(key, '1m', () => 'fresh')
      expect(await cache.get(key)).toBe('fresh')
    }
    expect(logger.warn.mock.calls.every(([message]) => /unreadable/.test(message))).toBe(true)
  })

  test('a busy event loop is not taken for an outage', async () => {
    const client = connect(server)
    const cache = new Cache(new RedisStore(client, { timeout: '300ms' }))
    await client.ping()
    await cache.set('k', 1)
    const reading = cache.get('k')
    await new Promise((resolve) => process.nextTick(resolve))
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600)
    expect(await reading).toBe(1)
  })

  test('nor is a process that is busy while it connects', async () => {
    const reading = new Cache(new RedisStore(connect(server), { timeout: '500ms' })).get(
      'k',
      'miss',
    )
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 700)
    expect(await reading).toBe('miss')
  })

  describe.each(clients)('over %s', (_, client) => {
    const outages = {
      dead: [() => server.kill(), () => server.restart()],
      frozen: [() => server.freeze(), () => server.thaw()],
    }

    test.each(['dead', 'frozen'] as const)('when %s, loads go on and writes fail', async (kind) => {
      const [begin, end] = outages[kind]
      const logger = spyLogger()
      const cache = new Cache(new RedisStore(client(), { timeout: '200ms' }), { logger })
      const during = gate()
      await until(() =>
        cache.add('warm', 1).then(
          () => true,
          () => false,
        ),
      )
      const interrupted = cache.remember('slow', '1m', during.load)
      await during.started()
      await begin!()
      try {
        during.open('kept')
        expect(await interrupted).toBe('kept')
        // These would outlast the test if each waited for its timeout.
        for (let call = 0; call < 400; call++)
          expect(await cache.remember('k', '1m', () => call)).toBe(call)
        expect(logger.warn).toHaveBeenCalledWith(
          expect.stringContaining('store failed'),
          expect.anything(),
        )
        const calls = [
          cache.delete('k'),
          cache.clear(),
          cache.set('j', 1),
          cache.get('k'),
          cache.lock('l', '1s').acquire(),
        ]
        for (const failure of await Promise.all(
          calls.map((call) => call.catch((error) => error)),
        )) {
          expect(failure).toMatchObject(coded('TENON_CACHE_STORE_FAILED'))
        }
      } finally {
        await end!()
      }
      await until(async () => {
        await cache.remember('back', '1m', () => true)
        return cache.get('back').catch(() => false)
      })
    })

    describe('tiered', () => {
      function tiered(options: TieredStoreOptions = {}) {
        const store = new TieredStore(client(), options)
        onTestFinished(() => store.close())
        const cache = new Cache(store, { logger: spyLogger() })
        const inMemory = (key: string) => {
          const found = store.get(`c:${key}`)
          if (found instanceof Promise) found.catch(() => {})
          return typeof found === 'string'
        }
        return { cache, inMemory, warm: (key: string) => until(() => inMemory(key)) }
      }

      test('a hit costs no command, and every kind of change reaches other processes', async () => {
        const [reader, { cache: writer }] = [
          tiered({ timeout: '20s', localTtl: '1h' }),
          tiered({ timeout: '20s' }),
        ]
        const changes = [
          () => writer.set('k', 2),
          () => writer.increment('k'),
          () => writer.delete('k'),
          () => writer.clear('k'),
        ]
        for (const change of changes) {
          await writer.set('k', 1)
          await until(async () => (await reader.cache.get('k')) === 1 && reader.inMemory('k'))
          await change()
          await until(async () => (await reader.cache.get('k')) !== 1)
        }
        await server.command('set', 'c:k', 't1|||sj1')
        await reader.warm('k')
        expect(await commandsDuring(() => times(10, () => reader.cache.get('k')))).toEqual({})
      })

      test('memory is emptied when the subscription breaks, and used again after', async () => {
        const { cache, warm } = tiered({ localTtl: '1h' })
        await server.command('set', 'c:k', 't1|||sj"old"')
        await warm('k')
        await server.command('set', 'c:k', 't1|||sj"new"')
        await server.command('client', 'kill', 'type', 'pubsub')
        await until(async () => (await cache.get('k').catch(() => {})) === 'new')
        await warm('k')
        expect(await cache.get('k')).toBe('new')
      })

      test('memory is emptied when Redis goes silent', async () => {
        const { inMemory, warm } = tiered({ timeout: '300ms', localTtl: '1h' })
        await server.command('set', 'c:k', 't1|||sj1')
        await warm('k')
        server.freeze()
        await until(() => !inMemory('k')).finally(() => server.thaw())
        await warm('k')
      })
    })
  })

  test.each(['ioredis', 'a connection'])(
    'tiered works for a user with no channel rights, over %s',
    async (kind) => {
      await server.command('acl', 'setuser', 'app', 'on', '>secret', '~*', 'resetchannels', '+@all')
      const login = { username: 'app', password: 'secret' }
      const client =
        kind === 'ioredis'
          ? connect(server, login)
          : new Redis({ url: server.url, timeout: '20s', ...login })
      const logger = spyLogger()
      const stores = [1, 2].map(() => new TieredStore(client, { timeout: '20s', logger }))
      onTestFinished(async () => {
        for (const store of stores) store.close()
        if (client instanceof Redis) await client.close()
      })
      const [writer, reader] = stores.map((store) => new Cache(store)) as [Cache, Cache]
      for (const total of [1, 2, 3]) {
        expect([await writer.increment('n'), await reader.get('n')]).toEqual([total, total])
      }
      await writer.clear()
      expect(await reader.remember('n', '1m', () => 'loaded')).toBe('loaded')
      expect(logger.warn.mock.calls).toEqual(
        Array(2).fill([expect.stringContaining('&tenon:cache:1')]),
      )
    },
  )

  test('tiered keeps nothing from a read that a change overtook', async () => {
    const client = connect(server)
    const store = new TieredStore(client, { timeout: '20s' })
    onTestFinished(() => store.close())
    await client.mset('k', 'old', 'other', 'x')
    await until(async () => (await store.get('other')) && store.get('other') === 'x')

    const [send, reply] = [client.eval.bind(client) as any, gate()]
    client.eval = (async (...args: unknown[]) =>
      (await Promise.all([send(...args), reply.load()]))[0]) as any
    const reading = store.get('k')
    await client.ping()
    const writer = new TieredStore(connect(server), { timeout: '20s' })
    await writer.set('k', { text: 'new' })
    await writer.set('other', { text: 'y' })
    await until(() => store.get('other') !== 'x')
    reply.open(undefined)
    expect([await reading, await store.get('k')]).toEqual(['old', 'new'])
  })

  test('tiered keeps a copy no longer than localTtl', async () => {
    const store = new TieredStore(connect(server), { timeout: '20s', localTtl: '300ms' })
    onTestFinished(() => store.close())
    await server.command('set', 'k', 'old')
    await until(async () => (await store.get('k')) && store.get('k') === 'old')
    await server.command('set', 'k', 'new')
    await until(async () => (await store.get('k')) === 'new')
  })
})
