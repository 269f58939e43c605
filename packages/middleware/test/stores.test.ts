import { installed } from '@tenonjs-internal/test-support/installed'
import { startRedis, startRedisCluster } from '@tenonjs-internal/test-support/redis-server'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { startProcess } from '@tenonjs-internal/test-support/tenon-process'
import { RateLimiter } from '@tenonjs/middleware'
import { RedisThrottleStore } from '@tenonjs/middleware/redis'
import { Redis, type RedisConnectionConfig } from '@tenonjs/redis'
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { boot, client } from './fixtures.js'

const hasRedis = installed('redis')
const hourly = { limit: 3, window: '1h' } as const
const patiently = { timeout: 30_000, interval: 50 }

function contract(limiter: () => RateLimiter) {
  it('counts, peeks and resets', async () => {
    expect(await limiter().peek('a', hourly)).toEqual({
      allowed: true,
      limit: 3,
      remaining: 3,
      resetSeconds: 0,
    })
    expect(await limiter().hit('a', hourly, 2)).toMatchObject({ remaining: 1, resetSeconds: 3600 })
    expect(await limiter().hit('a', hourly)).toMatchObject({ allowed: true, remaining: 0 })
    expect(await limiter().peek('a', hourly)).toMatchObject({ allowed: false, remaining: 0 })
    await expect(limiter().enforce('a', hourly)).rejects.toMatchObject({ status: 429 })
    expect((await limiter().hit(`{a}${'*'.repeat(10_000)}`, hourly)).remaining).toBe(2)
    await limiter().reset('a')
    expect((await limiter().hit('a', hourly)).remaining).toBe(2)
  })

  it('lets exactly the limit through at once', async () => {
    const hits = await Promise.all(Array.from({ length: 100 }, () => limiter().hit('b', hourly)))
    expect(hits.filter(({ allowed }) => allowed)).toHaveLength(3)
  })

  it('opens a new window on time, however often it is hit meanwhile', async () => {
    const rule = { limit: 1, window: '300ms' } as const
    expect((await limiter().hit('c', rule, 2)).allowed).toBe(false)
    await vi.waitUntil(async () => (await limiter().hit('c', rule)).allowed, patiently)
  })
}

describe('in memory', () => {
  const limiter = new RateLimiter()
  contract(() => limiter)
})

class MapStore {
  static inject = ['config']
  readonly windows = new Map<string, { count: number; endsAt: number }>()

  async increment(key: string, amount: number, windowMs: number) {
    const now = Date.now()
    const open = this.windows.get(key)
    const window = open && open.endsAt > now ? open : { count: 0, endsAt: now + windowMs }
    window.count += amount
    this.windows.set(key, window)
    return { count: window.count, msLeft: window.endsAt - now }
  }

  async get(key: string) {
    const window = this.windows.get(key)
    return window && { count: window.count, msLeft: window.endsAt - Date.now() }
  }

  async delete(key: string) {
    this.windows.delete(key)
  }
}

describe('with a custom driver', () => {
  const bootWith = (own: unknown, more = {}, config = {}) =>
    boot({
      ...config,
      throttle: { driver: 'own', drivers: { own }, onStoreError: 'refuse', ...more },
    })
  let limiter: RateLimiter
  beforeEach(async () => void (limiter = (await bootWith(MapStore)).container.get(RateLimiter)))
  contract(() => limiter)

  it.each(['class', 'token', 'function'])('counts in the store of a %s', async (kind) => {
    const store = new MapStore()
    const own = { class: MapStore, token: 'store', function: async () => store }[kind]
    const dependencies = [MapStore, 'store'].map((provide) => ({ provide, useValue: store }))
    await (await bootWith(own, {}, { dependencies })).container.get(RateLimiter).hit('a', hourly)
    expect(store.windows.size).toBe(1)
  })

  it('stops the boot at one that cannot work', async () => {
    class Needy extends MapStore {
      static inject = ['nothing']
    }
    await expect(bootWith(Needy)).rejects.toThrow('nothing')
    await expect(bootWith(() => ({}))).rejects.toThrow('invalid throttle driver')
    await expect(bootWith(MapStore, { driver: 'onw' })).rejects.toThrow('"own"')
  })

  it('gives up on one that never answers', async () => {
    const stuck = Object.assign(new MapStore(), { increment: () => new Promise(() => {}) })
    const app = await bootWith(() => stuck, { timeout: '10ms' }, { logger: { level: 'fatal' } })
    await expect(app.container.get(RateLimiter).hit('a', hourly)).rejects.toMatchObject({
      status: 503,
      cause: { message: expect.stringContaining('throttle.timeout') },
    })
  })
})

const WORKER = `
import { createApp } from '@tenonjs/core'
import { RateLimiter } from '@tenonjs/middleware'
const config = { redis: { connections: { default: JSON.parse(process.argv[2]) } } }
const app = await createApp({ basePath: process.cwd(), config })
const limiter = app.container.get(RateLimiter)
const hits = await Promise.all(
  Array.from({ length: 300 }, (_, n) => limiter.hit('shared' + (n % 10), { limit: 40, window: '1h' })),
)
console.log(hits.filter((hit) => hit.allowed).length)
await app.close()`

const topologies = {
  async Redis() {
    const server = await startRedis()
    return { stop: () => server.stop(), connection: { url: server.url } }
  },
  async 'Redis Cluster'() {
    const cluster = await startRedisCluster()
    return { stop: () => cluster.stop(), connection: { url: cluster.nodes[0]!.url, cluster: true } }
  },
}

describe.runIf(hasRedis).each(Object.entries(topologies))('on %s', (_name, start) => {
  let servers: Awaited<ReturnType<typeof start>>
  let connection: RedisConnectionConfig
  let redis: Redis
  beforeAll(async () => {
    servers = await start()
    connection = { ...servers.connection, timeout: '30s', keyPrefix: 'app:' }
    redis = new Redis(connection)
  })
  afterAll(async () => {
    await redis.close()
    await servers.stop()
  })

  contract(() => new RateLimiter({ store: new RedisThrottleStore(redis), onStoreError: 'refuse' }))

  it('is exact across processes, and gives every key an expiry', async () => {
    const app = tempApp({ 'worker.js': WORKER }, { packages: ['middleware', 'redis'] })
    const args = ['worker.js', JSON.stringify(connection)]
    const work = () => startProcess(process.execPath, args, app.path, { THROTTLE_DRIVER: 'redis' })
    const results = await Promise.all([work().finished, work().finished])
    expect(results.map(({ stderr }) => stderr)).toEqual(['', ''])
    expect(Number(results[0].stdout) + Number(results[1].stdout)).toBe(400)

    const keys = []
    for await (const batch of redis.scanKeys('throttle:v1:*')) keys.push(...batch)
    expect(keys.length).toBeGreaterThanOrEqual(10)
    expect(await Promise.all(keys.map((key) => redis.pttl(key)))).not.toContain(-1)
  })
})

describe.runIf(hasRedis)('while Redis is down', () => {
  async function setUp(onStoreError: string) {
    const server = await startRedis()
    onTestFinished(() => server.stop())
    const lines: string[] = []
    const config = {
      throttle: { driver: 'redis', onStoreError },
      redis: { connections: { default: { url: server.url } } },
      logger: { level: 'info', destination: { write: (line: string) => void lines.push(line) } },
    }
    const app = await boot(config, { packages: ['redis'] })
    const send = await client(app, ['throttle:2,1h'])
    await server.kill()
    return {
      app,
      server,
      send,
      logged: (text: string) => lines.filter((line) => line.includes(text)),
    }
  }

  it('counts in memory, warns once, and returns to Redis by itself', async () => {
    const { server, send, logged } = await setUp('memory')
    const responses = [await send(), await send(), await send()]
    expect(responses.map(({ status }) => status)).toEqual([200, 200, 429])
    expect(logged('the throttle store failed')).toHaveLength(1)
    await server.restart()
    await vi.waitUntil(async () => (await send()).status === 200, patiently)
    expect(await server.command('dbsize')).toBe('1')
    expect(logged('the throttle store works again')).toHaveLength(1)
  })

  it('logs no key', async () => {
    const { app, logged } = await setUp('memory')
    const limiter = app.container.get(RateLimiter)
    await limiter.attempt('login:CANARY', hourly, () => false)
    expect(logged('the throttle store failed')).toHaveLength(1)
    expect([...logged('CANARY'), ...logged('throttle:v1:')]).toEqual([])
    await expect(limiter.hit(4242 as never, hourly)).rejects.toThrow(/key is a number$/m)
  })

  it('answers 503 if told to refuse', async () => {
    const response = await (await setUp('refuse')).send()
    expect([response.status, response.header('retry-after')]).toEqual([503, '1'])
    expect(response.error).toMatchObject({ code: 'TENON_THROTTLE_UNAVAILABLE' })
  })
})
