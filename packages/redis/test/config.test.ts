import { freePort } from '@tenonjs-internal/test-support/free-port'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startRedis, type RedisServer } from '@tenonjs-internal/test-support/redis-server'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { BootWarnings, type Class, type HealthCheck } from '@tenonjs/contracts'
import { createApp } from '@tenonjs/core'
import { Redis, RedisManager, type RedisConnectionConfig } from '@tenonjs/redis'
import fc from 'fast-check'
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { clients, connect, eventually } from './connect.js'

afterEach(() => void vi.unstubAllEnvs())

async function boot(files = {}) {
  const app = await createApp({ basePath: tempApp(files, { packages: ['pool', 'redis'] }).path })
  onTestFinished(() => app.close())
  const Check = app.config.get<Class<HealthCheck>>('health.checks.redis')
  return { app, check: () => app.container.get(Check).check() }
}

const section = (config: object) => ({
  'config/autoload/redis.js': `export default ${JSON.stringify(config)}`,
})

test.each<[RedisConnectionConfig | string, string]>([
  [{}, '127.0.0.1:6379'],
  ['rediss://user:secret@cache.test/2?family=0', 'cache.test:6379'],
  ['redis://[::1]:7000?db=2', '[::1]:7000'],
  [{ url: 'redis://a.test:1', port: 2 }, 'a.test:2'],
  [{ url: 'redis://a.test:1', host: 'b.test' }, 'b.test:6379'],
  [
    { url: 'redis://a.test:1/5', cluster: { nodes: ['[::1]:2', { host: 'c.test', port: 3 }] } },
    'Cluster [::1]:2, c.test:3',
  ],
])('%j points to %s', (config, expected) => {
  expect(new Redis(config).location).toBe(expected)
})

test.each<[unknown, string]>([
  [{ timeout: 2000 }, 'timeout must be a duration'],
  [{ timeout: '0s' }, 'timeout must be a duration above zero'],
  [{ prot: 1 }, 'Did you mean "port"?'],
  [{ db: -1 }, 'db must be a whole number'],
  [{ host: 'cache.test:6379' }, 'host must be only a host name'],
  [{ host: 'redis://:secret@cache.test' }, 'host must be only a host name'],
  ['http://:secret@cache.test', 'must look like redis://'],
  [{ url: 'redis://:secret@cache.test/one' }, 'url must look like'],
  [{ url: 'redis://:secret#1@cache.test' }, 'percent-encoded'],
  [{ url: 'redis://:secret%@cache.test' }, 'percent-encoded'],
  [{ url: 'redis://cache.test?password=secret' }, 'url must look like'],
  [{ url: 'redis://cache.test/1?db=2' }, 'url must look like'],
  [{ url: 'redis://cache.test/1', cluster: true }, 'only the database 0'],
  [{ cluster: { nodes: [] } }, 'at least one server'],
  [{ cluster: { nodes: ['redis://:secret@cache.test:1'] } }, "nodes.0 must look like 'host:6379'"],
  [{ cluster: true, sentinel: { name: 'a', nodes: ['a:1'] } }, 'cannot be combined'],
  [{ sentinel: { nodes: ['a:1'] } }, 'sentinel.name is required'],
  [{ cluster: 'redis://:secret@cache.test' }, 'but is a URL'],
  [{ pool: { minConnections: 11 } }, 'must not be above maxConnections'],
])('%j is refused, with no secret quoted', (config, expected) => {
  expect(() => new Redis(config as never)).toThrow(expected)
  expect(() => new Redis(config as never)).not.toThrow('secret')
})

test('any URL is either understood or refused, and its password is never quoted', () => {
  const part = fc.string({ unit: fc.constantFrom(...'a1:/@?#%[]. \n'.split('')), maxLength: 5 })
  const outcome = (url: string) => {
    try {
      return `at ${new Redis(url).location}`
    } catch (error) {
      return (error as Error).message
    }
  }
  fc.assert(
    fc.property(part, part, (inside, after) => {
      const text = outcome(`redis://:secret${inside}@cache.test${after}`)
      expect(text).toMatch(/^(at .+:\d+$|TENON_INVALID_OPTIONS)/)
      expect(text).not.toContain('secret')
    }),
    { seed: 5, numRuns: 500 },
  )
})

test('the manager names its connections, and suggests the nearest', () => {
  const manager = new RedisManager({
    default: 'cache',
    connections: { cache: {}, queue: 'redis://q.test' },
  })
  expect(manager.names()).toEqual(['cache', 'queue'])
  expect(manager.connection()).toBe(manager.connection('cache'))
  expect(() => manager.connection('qeue')).toThrow(/UNKNOWN_CONNECTION[^]*Did you mean "queue"/)
  expect(() => manager.connection('constructor')).toThrow('Known: cache, queue.')
})

test.each([
  [{ url: 'rediss://a.test', host: 'b.test' }, ['default.tls to true or false']],
  [{ url: 'rediss://a.test', host: 'b.test', tls: false }, []],
  [{ url: 'rediss://a.test', host: 'a.test' }, []],
  [{ tls: true, sentinel: { name: 'a', nodes: ['a.test:1'] } }, ['not for its Sentinels']],
  [{ tls: true, sentinel: { name: 'a', nodes: ['a.test:1'], tls: false } }, []],
])('%j warns of %j', async (connection, expected) => {
  const { app } = await boot(section({ connections: { default: connection } }))
  expect(app.container.get(BootWarnings).all()).toEqual(
    expected.map((text) => expect.stringContaining(text)),
  )
})

test('a mistake stops the boot, with its key and file', async () => {
  await expect(boot(section({ connections: { cache: { timeuot: '1s' } } }))).rejects.toThrow(
    /(?=[^]*redis\.connections\.cache\.timeuot)(?=[^]*config\/autoload\/redis)(?=[^]*"timeout")/,
  )
  await expect(boot(section({ default: 'cache' }))).rejects.toThrow(
    'must name a connection: default',
  )
})

describe.runIf(installed('redis'))('in an application', () => {
  const password = 'p@ss/w:rd'
  let server: RedisServer
  beforeAll(async () => void (server = await startRedis({ password })))
  afterAll(() => server.stop())

  test('REDIS_URL sets the default; sockets open on use and close with the app', async () => {
    vi.stubEnv('REDIS_URL', server.url)
    const { app } = await boot(section({ connections: { second: `${server.url}/2` } }))
    const redis = app.container.get(Redis)
    const manager = app.container.get(RedisManager)
    expect(redis).toBe(manager.connection('default'))
    expect(await clients(server)).toBe(0)
    await eventually(() => redis.set('where', 'first'))
    expect(await eventually(() => manager.connection('second').get('where'))).toBeNull()
    await app.close()
    await eventually(async () => expect(await clients(server)).toBe(0))
  })

  test("a URL's password is not sent to another host", async () => {
    const redis = connect({ url: server.url, host: server.host, port: server.port })
    await expect(redis.ping()).rejects.toThrow('NOAUTH')
  })

  test('readiness pings the configured servers, apart from those that opt out', async () => {
    const port = await freePort()
    vi.stubEnv('REDIS_URL', server.url)
    const optional = await boot(section({ connections: { spare: { port, healthCheck: false } } }))
    await eventually(optional.check)
    expect(await clients(server)).toBe(1)
    const needed = await boot(section({ connections: { spare: { port } } }))
    await expect(needed.check()).rejects.toThrow('cannot reach Redis "spare"')
  })
})

test('readiness leaves alone a connection that is neither configured nor used', async () => {
  vi.stubEnv('REDIS_URL', '')
  const { app, check } = await boot()
  const ping = vi.spyOn(app.container.get(Redis), 'ping').mockResolvedValue('PONG')
  await check()
  expect(ping).not.toHaveBeenCalled()
})
