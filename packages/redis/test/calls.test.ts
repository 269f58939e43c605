import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startRedis, type RedisServer } from '@tenonjs-internal/test-support/redis-server'
import { startProcess } from '@tenonjs-internal/test-support/tenon-process'
import { Context } from '@tenonjs/context'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { clients, connect, eventually, statistic } from './connect.js'

describe.runIf(installed('redis'))('calls', () => {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-socket-'))
  const path = join(folder, 'redis.sock')
  let server: RedisServer
  beforeAll(async () => {
    server = await startRedis({ config: [`unixsocket ${path}`, 'user app on >secret ~* +@all'] })
  })
  afterAll(async () => {
    await server.stop()
    rmSync(folder, { recursive: true })
  })
  const open = (): any => connect({ url: server.url })

  test('nothing connects until it is used; then commands share one socket, in few writes', async () => {
    const redis = open()
    redis.multi().get('a')
    expect(await clients(server)).toBe(0)
    await redis.ping()
    const reads = await statistic(server, 'total_reads_processed')
    const ids = await Promise.all(Array.from({ length: 500 }, () => redis.client('ID')))
    expect((await statistic(server, 'total_reads_processed')) - reads).toBeLessThan(15)
    expect(new Set(ids).size).toBe(1)
    expect((await redis.multi().client('ID').exec())[0][1]).not.toBe(ids[0])
    await Promise.all(Array.from({ length: 50 }, () => redis.multi().ping().exec()))
    expect(await clients(server)).toBe(11)
  })

  test('a Unix socket, a user and a database', async () => {
    const redis = connect({ path, username: 'app', password: 'secret', db: 2 })
    expect(await redis.client('INFO')).toMatch(/flags=U db=2 .*user=app/)
  })

  test.each([
    ['select', 1],
    ['quit'],
    ['monitor'],
    ['exec'],
    ['unwatch'],
    ['wait', 1, 0],
    ['unsubscribe'],
    ['client', 'REPLY', 'OFF'],
    ['call', 'MULTI'],
    ['callBuffer', 'Subscribe', 'news'],
    ['watch', 'key'],
    ['subscribe', 'news'],
    ['subscribe', [], () => {}],
    ['reserve'],
    ['get', undefined],
    ['set', 'key', { a: 1 }],
    ['set', 'key', new Uint8Array(1)],
    ['rpush', 'key', ['a', null]],
    ['hset', 'key', { a: undefined }],
    ['mset', new Map([['a', new Date()]])],
    ['runScript', 'return 1', 1, 'key'],
    ['runScript', 'return 1', [['a', 'b']]],
    ['runScript', 'return 1', [], [{}]],
  ])('%s(%j, %j) is refused', async (method, ...args) => {
    await expect(open()[method](...args)).rejects.toThrow('TENON_REDIS_INVALID_CALL')
  })

  test('batches refuse the same, and a transaction that is not chained', () => {
    const redis = open()
    expect(() => redis.pipeline().select(1)).toThrow('SELECT cannot be sent here')
    expect(() => redis.multi([['set', 'a', {}]])).toThrow('argument 2 of SET holds an object')
    expect(() => redis.multi({ pipeline: false })).toThrow('TENON_REDIS_INVALID_CALL')
  })

  test('a stream, group or consumer named BLOCK does not make a command blocking', async () => {
    const redis = open()
    await redis.xgroup('CREATE', 'block', 'block', '$', 'MKSTREAM')
    await redis.xread('STREAMS', 'block', '0')
    await redis.xreadgroup('GROUP', 'block', '0', 'STREAMS', 'block', '>')
    await eventually(async () => expect(await clients(server)).toBe(1))
    await redis.xreadgroup('GROUP', 'block', 'me', 'BLOCK', 1, 'STREAMS', 'block', '>')
    expect(await clients(server)).toBe(2)
    await expect(redis.blpop('list', -1)).rejects.toThrow('timeout is negative')
  })

  test('a script is sent in full only once', async () => {
    const redis = open()
    for (const n of [1, 2, 3]) expect(await redis.runScript('return ARGV[1] + 0', [], [n])).toBe(n)
    expect(await statistic(server, 'cmdstat_eval')).toBe(1)
  })

  test('callbacks in a batch get their own results', async () => {
    const seen: unknown[] = []
    await open()
      .multi()
      .echo('a', (...pair: unknown[]) => seen.push(pair))
      .echo('b')
      .exec()
    expect(seen).toEqual([[null, 'a']])
  })

  test('a listener runs outside the request that subscribed, and its throw is logged', async () => {
    const redis = open()
    const seen: unknown[] = []
    await Context.run(() => {
      Context.set('user', 'ada')
      return redis.subscribe('news', async () => {
        seen.push([Context.get('user'), Context.current()?.ended])
        throw new Error('boom')
      })
    })
    await Promise.all([redis.publish('news', 1), redis.publish('news', 2)])
    await eventually(() => expect(redis.warnings).toHaveLength(2))
    expect(redis.warnings[0]).toMatch(/LISTENER_FAILED.*news.*boom/)
    expect(seen).toEqual(Array(2).fill([undefined, false]))
  })

  test('ioredis loads on first use, and a program ends after close()', async () => {
    const program = `
      import { createRequire } from 'node:module'
      import { Redis } from '@tenonjs/redis'
      const loaded = () => Object.keys(createRequire(import.meta.url).cache).some((file) => file.endsWith('Redis.js'))
      const redis = new Redis({ url: '${server.url}', timeout: '10m', connectTimeout: '10m' })
      const before = loaded()
      await redis.subscribe('news', () => {})
      await redis.multi().ping().exec()
      const popped = redis.blpop('list', 600).catch((error) => error.code)
      await redis.ping()
      await redis.close()
      console.log(before, loaded(), await popped)`
    const cwd = join(import.meta.dirname, '..')
    const { finished } = startProcess(
      process.execPath,
      ['--input-type=module', '-e', program],
      cwd,
      { NO_COLOR: '1' },
    )
    expect(await finished).toMatchObject({
      code: 0,
      stdout: 'false true TENON_REDIS_CLOSED\n',
      stderr: '',
    })
  })
})
