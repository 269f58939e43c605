import { randomUUID } from 'node:crypto'
import { inspect } from 'node:util'
import { installed } from '@tenonjs-internal/test-support/installed'
import {
  startRedis,
  startRedisCluster,
  startRedisSentinels,
  type RedisServer,
} from '@tenonjs-internal/test-support/redis-server'
import { startTogether } from '@tenonjs-internal/test-support/start-together'
import { RedisBatchError, type Redis, type RedisConnectionConfig } from '@tenonjs/redis'
import { beforeAll, describe, expect, test } from 'vitest'
import { connect, eventually, failure } from './connect.js'

interface Setup {
  config: RedisConnectionConfig
  masters: readonly RedisServer[]
  stop(): Promise<void>
}

const password = 'p@ss/w:rd #1'
const setups: Record<string, () => Promise<Setup>> = {
  async 'standalone with a password'() {
    const server = await startRedis({ password })
    return { config: { url: `${server.url}/3` }, masters: [server], stop: () => server.stop() }
  },
  async TLS() {
    const server = await startRedis({ tls: true })
    const config = { url: server.url, tls: { ca: server.ca } }
    return { config, masters: [server], stop: () => server.stop() }
  },
  async Sentinel() {
    const group = await startRedisSentinels({ password })
    const nodes = group.sentinels.map(({ host, port }) => ({ host, port }))
    const config = { password, sentinel: { name: group.name, nodes } }
    return { config, masters: [group.master], stop: () => group.stop() }
  },
  async Cluster() {
    const cluster = await startRedisCluster({ password })
    const config = { url: cluster.nodes[0]!.url.replace('127.0.0.1', 'localhost'), cluster: true }
    return { config, masters: cluster.nodes, stop: () => cluster.stop() }
  },
}

const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index))

async function allKeys(redis: Redis, ...args: Parameters<Redis['scanKeys']>) {
  const keys = new Set<string>()
  for await (const batch of redis.scanKeys(...args)) for (const key of batch) keys.add(key)
  return [...keys].sort()
}

const started = startTogether(setups)

describe.runIf(installed('redis')).each(Object.keys(setups))('%s', (kind) => {
  let setup: Setup
  beforeAll(() => void (setup = started[kind]!))
  const open = (more: RedisConnectionConfig = {}) =>
    connect({ ...setup.config, keyPrefix: `${randomUUID()}:`, ...more })
  const blocked = (count: number) =>
    eventually(async () => {
      const lists = await Promise.all(setup.masters.map((node) => node.command('client', 'list')))
      expect(lists.join('\n').match(/flags=b/g) ?? []).toHaveLength(count)
    })

  test('the first commands wait for the connection, and keep their order', async () => {
    const redis = open()
    expect(await Promise.all(times(200, () => redis.incr('n')))).toEqual(times(200, (n) => n + 1))
    expect(redis.isCluster).toBe(kind === 'Cluster')
  })

  test('replies have the shapes of ioredis', async () => {
    const redis = open()
    const bytes = Buffer.from([0, 255, 13, 10])
    await redis.set('bytes', bytes, 'PX', 60_000)
    await redis.hset('hash', { a: 1, b: 'ü\r\n' })
    await redis.hset('hash', new Map([['c', bytes]]))
    await redis.zadd('scores', 1.5, 'x')
    expect(await redis.getBuffer('bytes')).toEqual(bytes)
    expect(await redis.hgetall('hash')).toMatchObject({ a: '1', b: 'ü\r\n' })
    expect((await redis.hgetallBuffer('hash')).c).toEqual(bytes)
    expect(await redis.zrange('scores', 0, '-1', 'WITHSCORES')).toEqual(['x', '1.5'])
    expect(await redis.call('HGET', 'hash', 'a')).toBe('1')
    expect(await redis.get('none')).toBeNull()
    expect(
      await new Promise((done) => void redis.hget('hash', 'a', (...pair) => done(pair))),
    ).toEqual([null, '1'])
  })

  test('an error reply names the connection and the command, and harms no other', async () => {
    const redis = open()
    await redis.set('text', 'x')
    const [error, value] = await Promise.all([failure(redis.lpush('text', 1)), redis.get('text')])
    expect(error.code).toBe('TENON_REDIS_COMMAND_FAILED')
    expect(error.message).toMatch(/Redis "main" .* refused LPUSH: WRONGTYPE/)
    expect(error.cause.name).toBe('ReplyError')
    expect(value).toBe('x')
  })

  test('1,000 transactions and pipelines get by on a pool of 10', async () => {
    const redis = open()
    await Promise.all(times(1000, () => redis.multi().incr('n').exec()))
    await Promise.all(times(1000, () => redis.pipeline().incr('n').exec()))
    for (let index = 0; index < 1000; index++) redis.multi().incr('n')
    expect(
      await redis
        .multi([
          ['incr', 'n'],
          ['getBuffer', 'n'],
        ])
        .exec(),
    ).toEqual([
      [null, 2001],
      [null, Buffer.from('2001')],
    ])
  })

  test('a transaction never overtakes an earlier command', async () => {
    const redis = open()
    await redis.multi().get('n').exec()
    for (let round = 0; round < 30; round++) {
      const earlier = [redis.set('n', 'x'.repeat(200_000)), redis.set('n', round)]
      expect(await redis.multi().get('n').exec()).toEqual([[null, String(round)]])
      await Promise.all(earlier)
    }
  })

  test.each(['multi', 'pipeline'] as const)('a failure inside %s() rejects', async (method) => {
    const redis = open()
    const error = await failure(redis[method]().set('a', 'x').incr('a').get('a').exec())
    expect(error).toBeInstanceOf(RedisBatchError)
    expect(error.message).toMatch(/command 2 of 3, INCR\n.*not an integer/)
    expect(error.results.map(([, value]: unknown[]) => value ?? null)).toEqual(['OK', null, 'x'])
  })

  test('a transaction with a malformed command applies nothing, and says which', async () => {
    const redis = open()
    const error = await failure(redis.multi().set('a', 1).call('incrby', 'a').exec())
    expect(error.message).toMatch(/EXECABORT[^]*wrong number of arguments for 'incrby'/)
    expect(await redis.get('a')).toBeNull()
  })

  test('a pipeline takes any keys, and runs once', async () => {
    const redis = open()
    const pipeline = redis.pipeline(times(30, (index) => ['incr', `key${index}`]))
    expect(pipeline.length).toBe(30)
    expect(await pipeline.exec()).toEqual(times(30, () => [null, 1]))
    expect(await pipeline.exec()).toEqual(times(30, () => [null, 1]))
    expect(() => pipeline.get('a')).toThrow('after exec()')
    expect(await redis.pipeline().exec()).toEqual([])
  })

  test('parallel WATCH loops lose no update', async () => {
    const redis = open()
    const add = () =>
      redis.watch('n', async (own) =>
        own
          .multi()
          .set('n', Number(await own.get('n')) + 1)
          .exec(),
      )
    await Promise.all(
      times(25, async () => {
        while (!(await add()));
      }),
    )
    expect(await redis.get('n')).toBe('25')
  })

  test('a change to a watched key stops the transaction, unless it was unwatched', async () => {
    const redis = open()
    const attempt = (unwatch: boolean) =>
      redis.watch('{n}watched', async (own) => {
        await redis.incr('{n}watched')
        if (unwatch) expect(await own.unwatch()).toBe('OK')
        return own.multi().incr('{n}other').exec()
      })
    expect(await attempt(false)).toBeNull()
    expect(await attempt(true)).toEqual([[null, 1]])
  })

  test('a WATCH is not left for the next holder, nor its connection for the last', async () => {
    const redis = open({ pool: { maxConnections: 1 } })
    const stale = await redis.watch(['n'], (own) => ({ own }))
    await expect(redis.watch('n', () => Promise.reject(new Error('mine')))).rejects.toThrow('mine')
    await redis.set('n', 1)
    expect(await redis.multi().incr('n').exec()).toEqual([[null, 2]])
    await expect(stale.own.get('n')).rejects.toThrow('has been given back')
  })

  test('a transaction fails if the connection that watched has broken', async () => {
    const redis = open()
    const attempt = redis.watch('n', async (own) => {
      for (const node of setup.masters) await node.command('client', 'kill', 'type', 'normal')
      await own.get('n').catch(() => {})
      return own.multi().set('n', 1).exec()
    })
    await expect(attempt).rejects.toThrow('TENON_REDIS_CONNECTION_LOST')
    expect(await open({ keyPrefix: redis.keyPrefix }).get('n')).toBeNull()
  })

  test('blocking commands do not hold up others', async () => {
    const redis = open()
    const popped = redis.blpop('list', 0)
    const read = redis.xread('BLOCK', 0, 'STREAMS', 'stream', '0')
    const piped = redis.pipeline().brpop('other', 30).exec()
    await blocked(3)
    await Promise.all([
      redis.rpush('list', 'a'),
      redis.xadd('stream', '1-1', 'f', 'v'),
      redis.rpush('other', 'b'),
    ])
    expect(await popped).toEqual([`${redis.keyPrefix}list`, 'a'])
    expect(await read).toEqual([[`${redis.keyPrefix}stream`, [['1-1', ['f', 'v']]]]])
    expect(await piped).toEqual([[null, [`${redis.keyPrefix}other`, 'b']]])
  })

  test('a blocking command left behind in a reservation is ended', async () => {
    const redis = open({ pool: { maxConnections: 1 } })
    const { left } = await redis.reserve(async (own) => {
      const left = failure(own.blpop('list', 0))
      await blocked(1)
      return { left }
    })
    expect((await left).code).toBe('TENON_REDIS_CONNECTION_LOST')
    expect(await redis.multi().incr('n').exec()).toEqual([[null, 1]])
    await blocked(0)
  })

  test('close() finishes what was begun, interrupts blocking, and refuses more', async () => {
    const redis = open()
    const popped = failure(redis.blpop('list', 0))
    await blocked(1)
    const begun = times(30, (index) =>
      index % 2 ? redis.incr('n') : redis.multi().incr('n').exec(),
    )
    await redis.close()
    await Promise.all(begun)
    expect((await popped).code).toBe('TENON_REDIS_CLOSED')
    for (const late of [
      () => redis.get('n'),
      () => redis.reserve(() => {}),
      () => redis.subscribe('c', () => {}),
    ])
      await expect(late()).rejects.toThrow('TENON_REDIS_CLOSED')
    expect(await open({ keyPrefix: redis.keyPrefix }).get('n')).toBe('30')
    expect(redis.warnings).toEqual([])
  })

  test('scripts run on a server that has never seen them, or has forgotten them', async () => {
    const redis = open()
    const script = "return { redis.call('incrby', KEYS[1], ARGV[1]), KEYS[1] }"
    for (const total of [2, 4]) {
      expect(
        await Promise.all(times(12, (key) => redis.runScript(script, [`k${key}`], [2]))),
      ).toEqual(times(12, (key) => [total, `${redis.keyPrefix}k${key}`]))
      for (const node of setup.masters) await node.command('script', 'flush')
    }
    const bytes = Buffer.from([255, 0])
    expect(await redis.runScriptBuffer('return ARGV[1]', [], [bytes])).toEqual(bytes)
  })

  test('a script that the server has never seen runs before the commands after it', async () => {
    const redis = open()
    await redis.get('list')
    const script = `return redis.call('rpush', KEYS[1], 'script') -- ${randomUUID()}`
    const both = () => [redis.runScript(script, ['list']), redis.rpush('list', 'command')]
    expect(await Promise.all([...both(), ...both()])).toEqual([1, 2, 3, 4])
  })

  test('synchronous work that outlasts the timeout causes no false one', async () => {
    const [cold, warm] = [open({ timeout: '1s' }), open({ timeout: '1s' })]
    await eventually(() => Promise.all([warm.get('n'), warm.multi().get('n').exec()]))
    const replies = [warm.incr('n'), warm.multi().incr('n').exec(), cold.incr('n')]
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1020)
    expect(await Promise.all(replies)).toEqual([1, [[null, 2]], 1])
  })

  test('no error quotes a key or an argument, and each has the line of its caller', async () => {
    const redis = open()
    const canary = 'canary-7f3a'
    const script = 'return redis.error_reply("ERR bad " .. ARGV[1] .. KEYS[1])'
    await redis.set(canary, canary)
    const calls: (() => Promise<unknown>)[] = [
      () => redis.lpush(canary, canary),
      () => redis.call('nonsense', canary, canary),
      () => redis.call('object', canary.repeat(30), canary),
      () => redis.xreadgroup('GROUP', canary, canary, 'BLOCK', 1, 'STREAMS', `${canary}:s`, '>'),
      () => redis.runScript(script, [canary], [Buffer.from(`${canary}\nline`)]),
      () => redis.pipeline().call('nonsense', canary).eval(script, 1, canary, canary).exec(),
      () => redis.multi().set(canary, 1).eval(script, 1, canary, canary).exec(),
      () => redis.multi().set(canary, 1).call('nonsense', canary).exec(),
      () => redis.watch(canary, (own) => own.lpush(canary, canary)),
    ]
    async function placeOrder(call: () => Promise<unknown>) {
      await call()
    }
    for (const call of calls) {
      const error = await failure(placeOrder(call))
      expect(error.code).toMatch(/^TENON_REDIS_(COMMAND|BATCH)_FAILED$/)
      expect(inspect([error, error.results], { depth: 9 })).not.toContain('canary')
      expect(error.stack).toContain('placeOrder')
    }
    expect((await failure(calls[0]!())).cause.command.name).toBe('lpush')
  })

  test('a script that fails after a write is not run again', async () => {
    const redis = open()
    const script = "redis.call('incr', KEYS[1]) return redis.error_reply('NOSCRIPT mine')"
    for (const _ of [1, 2])
      await expect(redis.runScript(script, ['n'])).rejects.toThrow('NOSCRIPT mine')
    expect(await redis.get('n')).toBe('2')
  })

  test('scanKeys covers every master, and only its own prefix', async () => {
    const id = randomUUID()
    const [redis, neighbour] = [open({ keyPrefix: `${id}[a]*:` }), open({ keyPrefix: `${id}ab:` })]
    const keys = times(300, (index) => `user:${index}`)
    await Promise.all([
      ...keys.map((key) => redis.set(key, 1)),
      redis.rpush('list', 1),
      neighbour.set('user:x', 1),
    ])
    expect(await allKeys(redis, 'user:*', { count: 20 })).toEqual(keys.sort())
    expect(await allKeys(redis, '*', { type: 'list' })).toEqual(['list'])
    expect(await allKeys(neighbour)).toEqual(['user:x'])
    expect(await redis.keys(`${id}*`)).toHaveLength(302)
  })

  test('subscriptions share channels, and end one by one', async () => {
    const redis = open()
    const heard: string[] = []
    const hear = (who: string) => (message: string, channel: string) =>
      heard.push(`${who} ${channel} ${message}`)
    const [first] = await Promise.all([
      redis.subscribe(['news', 'sport'], hear('first')),
      redis.subscribe('news', hear('second')),
      redis.psubscribe('ne*', hear('pattern')),
    ])
    await redis.publish('news', '1')
    await eventually(() =>
      expect(heard).toEqual(['first news 1', 'second news 1', 'pattern news 1']),
    )
    await first.unsubscribe()
    await first.unsubscribe()
    await redis.publish('sport', '2')
    await redis.publish('news', '3')
    await eventually(() => expect(heard.slice(3)).toEqual(['second news 3', 'pattern news 3']))
    expect(first.active).toBe(false)
  })

  test('a subscription tells when it is lost and when it is back', async () => {
    const redis = open()
    const events: unknown[] = []
    const subscription = await redis.subscribe('news', (message) => events.push(message), {
      onLost: (error) => events.push([error.code, subscription.active]),
      onRestored: () => events.push(['restored', subscription.active]),
    })
    for (const node of setup.masters) await node.command('client', 'kill', 'type', 'pubsub')
    await eventually(() => expect(events).toHaveLength(2))
    await redis.publish('news', 'again')
    await eventually(() =>
      expect(events).toEqual([
        ['TENON_REDIS_SUBSCRIPTION_LOST', false],
        ['restored', true],
        'again',
      ]),
    )
    expect(redis.warnings).toEqual([])
  })

  test.runIf(kind === 'Cluster')(
    'commands that would see one node see all, or are refused',
    async () => {
      const redis = open()
      await redis.flushall()
      await Promise.all(times(50, (index) => redis.set(`k${index}`, index)))
      expect(await redis.dbsize()).toBe(50)
      await expect(redis.scan(0)).rejects.toThrow('Call scanKeys')
      await expect(redis.mget(times(9, (index) => `k${index}`))).rejects.toThrow('one hash tag')
      await expect(redis.multi(times(9, (index) => ['del', `k${index}`])).exec()).rejects.toThrow(
        'one hash tag',
      )
      await redis.mset({ '{user}a': 1, '{user}b': 2 })
      expect(await redis.mget('{user}a', '{user}b', '{user}c')).toEqual(['1', '2', null])
      expect(await redis.dbsize()).toBe(52)
    },
  )
})
