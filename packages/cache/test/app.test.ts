import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { freePort } from '@tenonjs-internal/test-support/free-port'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startRedis, type RedisServer } from '@tenonjs-internal/test-support/redis-server'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon, startProcess } from '@tenonjs-internal/test-support/tenon-process'
import {
  Cache,
  Cacheable,
  CacheEvict,
  CacheManager,
  ConfigProvider,
  FileStore,
  MemoryStore,
} from '@tenonjs/cache'
import { BeforeServerStart, EventDispatcher, Logger } from '@tenonjs/contracts'
import { ConfigProvider as PoolProvider } from '@tenonjs/pool'
import { ConfigProvider as RedisProvider } from '@tenonjs/redis'
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest'
import { boot } from './support/boot.js'
import { coded, until } from './support/tools.js'

afterEach(() => void vi.unstubAllEnvs())

const components = [PoolProvider, RedisProvider]

class Users {
  @Cacheable({ prefix: 'user' })
  async find(id: number) {
    return { id }
  }

  @CacheEvict({ prefix: 'user' })
  async remove(_id: number) {}
}

describe('config', () => {
  test('CACHE_DRIVER=file needs nothing else', async () => {
    vi.stubEnv('CACHE_DRIVER', 'file')
    const { app, get } = await boot()
    await get(Cache).set('k', 1)
    expect(
      await new Cache(new FileStore({ path: join(app.paths.base, 'storage/cache/file') })).get('k'),
    ).toBe(1)
  })

  test('the published file changes nothing', async () => {
    vi.stubEnv('CACHE_DRIVER', 'context')
    expect((await import('../publish/cache.js')).default).toEqual(ConfigProvider().cache)
    expect(existsSync(ConfigProvider().publish![0]!.source)).toBe(true)
  })

  test.each([
    [{ default: 'redis' }, /TENON_CACHE_DRIVER_MISSING[^]*tenon add redis/],
    [{ default: 'fiel' }, /CACHE_DRIVER.*unknown store "fiel"[^]*Did you mean "file"/],
    [
      { stores: { a: { driver: 'memroy' } } },
      /UNKNOWN_DRIVER[^]*Did you mean "memory"[^]*cache.stores.a.driver/,
    ],
    [{ stores: { memory: { maxEntrys: 1 } } }, /Did you mean "maxEntries"/],
    [{ stores: { memory: { path: 'x' } } }, /cache.stores.memory.path means nothing/],
    [{ stores: { memory: { classes: [Map] } } }, /TENON_CACHE_INVALID_CLASS/],
  ])('%j stops the boot', async (cache, message) => {
    await expect(boot({ cache: cache as any })).rejects.toThrow(message)
  })

  test('so does an unknown Redis connection', async () => {
    const cache = { stores: { redis: { connection: 'defualt' } } }
    await expect(boot({ cache, components })).rejects.toThrow(/Did you mean "default"/)
  })

  test('a custom driver is a class, a function or a name, and is closed with the app', async () => {
    const closed: unknown[] = []
    class Custom extends MemoryStore {
      static inject = [Logger]
      constructor(
        readonly logger: Logger,
        readonly options: unknown,
      ) {
        super()
      }
      close() {
        closed.push([typeof this.logger.warn, this.options])
      }
    }
    const { app, get } = await boot({
      cache: {
        drivers: {
          later: async (options: unknown, container) => new Custom(container.get(Logger), options),
        },
        stores: {
          a: { driver: Custom, options: { id: 1 } },
          b: { driver: 'later', options: 2 },
          bad: { driver: () => ({}) as any },
        },
      },
    })
    for (const name of ['a', 'b'])
      expect(await get(CacheManager).store(name).increment('n')).toBe(1)
    expect(() => get(CacheManager).store('bad')).toThrow(/invalid driver of cache store "bad"/)
    await app.close()
    expect(closed).toEqual([
      ['function', { id: 1 }],
      ['function', 2],
    ])
  })

  test('a driver may be a token of the container', async () => {
    const dependencies = [{ provide: 'my-store', useClass: MemoryStore }]
    const { get } = await boot({
      dependencies,
      cache: { default: 'mine', drivers: { mine: 'my-store' } },
    })
    expect([await get(Cache).increment('n'), get(Cache).scope]).toEqual([1, 'process'])
  })

  test.each([
    [4, 'memory', 1],
    [1, 'memory', 0],
    [4, 'file', 0],
  ])('%i workers on %s give %i warning', async (workers, store, count) => {
    const { app, get, logs } = await boot({ server: { workers }, cache: { default: store } })
    await get(EventDispatcher).dispatch(new BeforeServerStart(app))
    expect(logs.filter((line) => line.includes('4 workers'))).toHaveLength(count)
  })
})

describe.runIf(installed('redis'))('on Redis', () => {
  let server: RedisServer
  beforeAll(async () => void (server = await startRedis()))
  afterAll(() => server.stop())

  test.each(['redis', 'tiered'])(
    'CACHE_DRIVER=%s needs only REDIS_URL, and the key is c:user:1',
    async (driver) => {
      vi.stubEnv('CACHE_DRIVER', driver)
      vi.stubEnv('REDIS_URL', server.url)
      const { app, get } = await boot({ components })
      await until(() =>
        get(Cache)
          .has('ready')
          .then(
            () => true,
            () => false,
          ),
      )
      await get(Users).find(1)
      expect(await server.command('keys', '*')).toBe('c:user:1')
      await get(Users).remove(1)
      expect(await server.command('dbsize')).toBe('0')
      await app.close()
      await until(async () => (await server.command('client', 'list')).split('\n').length === 1)
    },
  )

  test('with Redis down, @Cacheable logs and loads, and @CacheEvict fails', async () => {
    vi.stubEnv('REDIS_URL', `redis://127.0.0.1:${await freePort()}`)
    const { get, logs } = await boot({ components, cache: { default: 'redis' } })
    expect(await get(Users).find(1)).toEqual({ id: 1 })
    expect(logs.join('')).toContain('The cache store failed')
    await expect(get(Users).remove(1)).rejects.toMatchObject({
      ...coded('TENON_CACHE_STORE_FAILED'),
      cacheKey: 'c:user:1',
    })
  })

  test('tenon cache:clear clears the store it names, and is honest about memory', async () => {
    const { path } = tempApp(
      { 'config/autoload/cache.js': "export default { stores: { redis: { timeout: '20s' } } }" },
      { packages: ['cache', 'redis'] },
    )
    const env = { REDIS_URL: server.url }
    await server.command('mset', 'c:a:1', 1, 'c:b:1', 1, 'session:1', 1)
    const some = await runTenon(path, ['cache:clear', 'redis', '--prefix', 'a:'], env)
    expect([some.code, some.stderr, await server.command('dbsize')]).toEqual([0, '', '2'])
    const all = await runTenon(path, ['cache:clear'], { ...env, CACHE_DRIVER: 'redis' })
    expect([all.stdout, await server.command('keys', '*')]).toEqual([
      expect.stringContaining('Cleared'),
      'session:1',
    ])
    expect((await runTenon(path, ['cache:clear'], env)).stderr).toContain('Restart them')
  })
})

test('a scanned class that nothing injects is checked too', async () => {
  const source = `import { Cacheable } from '@tenonjs/cache'
    export class Lonely { async find(id) {} }
    Cacheable({ key: '#{nope}' })(Lonely.prototype, 'find', {})`
  const { path } = tempApp({ 'app/lonely.js': source }, { packages: ['cache'] })
  const { code, stderr } = await runTenon(path, ['check'])
  expect([code, stderr]).toEqual([1, expect.stringContaining('TENON_CACHE_INVALID_TEMPLATE')])
})

test('no entry point loads a Redis client or names one in its types', async () => {
  const hook = `export function resolve(name, context, next) {
    if (/^(ioredis|vitest|@tenonjs.(redis|http-message))/.test(name)) throw new Error('loaded ' + name)
    return next(name, context) }`
  const main = `import { register } from 'node:module'
    register('./hook.js', import.meta.url)
    for (const entry of ['', '/redis', '/testing']) await import('@tenonjs/cache' + entry)`
  const { path } = tempApp({ 'hook.js': hook, 'main.js': main }, { packages: ['cache'] })
  expect(await startProcess(process.execPath, ['main.js'], path).finished).toMatchObject({
    code: 0,
  })

  const files = new Set(
    ['index', 'redis/index'].map((name) => new URL(`../dist/${name}.d.ts`, import.meta.url).href),
  )
  const imported = new Set<string>()
  for (const file of files) {
    for (const [, name] of readFileSync(new URL(file), 'utf8').matchAll(
      /(?:from |import\()['"](.+?)['"]/g,
    )) {
      if (name!.startsWith('.')) files.add(new URL(name!.replace(/\.js$/, '.d.ts'), file).href)
      else imported.add(name!)
    }
  }
  expect([...imported].toSorted()).toEqual([
    '@tenonjs/contracts',
    '@tenonjs/support',
    '@tenonjs/support/values',
  ])
})
