import { installed } from '@tenonjs-internal/test-support/installed'
import { startRedis, type RedisOptions } from '@tenonjs-internal/test-support/redis-server'
import { PoolExhaustedError } from '@tenonjs/pool'
import { inspect } from 'node:util'
import { describe, expect, onTestFinished, test } from 'vitest'
import { clients, connect, eventually, failure, relay, statistic } from './connect.js'

const password = 'hunter2-secret'
const timeout = '500ms'

async function serve(options: RedisOptions = {}) {
  const server = await startRedis({ password, ...options })
  onTestFinished(() => server.stop())
  return server
}

describe.runIf(installed('redis'))('a standalone server', () => {
  test('is down: every kind of call fails without the password, and works again at once', async () => {
    const server = await serve()
    const redis = connect({ url: server.url })
    const calls = () => [
      redis.incr('n'),
      redis.multi().incr('n').exec(),
      redis.pipeline().incr('n').exec(),
      redis.runScript("return redis.call('incr', KEYS[1])", ['n']),
      redis.watch('other', (own) => own.incr('n')),
      redis.blpop('list', 0.01),
      redis.scanKeys().next(),
      redis.subscribe('news', () => {}).then((subscription) => subscription.unsubscribe()),
    ]
    await Promise.all(calls())
    await server.kill()
    await Promise.allSettled(calls())
    for (const error of await Promise.all(calls().map(failure))) {
      expect(error.code).toBe('TENON_REDIS_UNAVAILABLE')
      expect(error.message).toContain(`Redis "main" (127.0.0.1:${server.port})`)
      expect(error.cause.code).toBe('ECONNREFUSED')
      expect(inspect(error, { depth: 9 })).not.toContain(password)
    }
    await server.restart()
    await Promise.all(calls())
    expect(await redis.get('n')).toBe('5')
  })

  test('is frozen: commands time out, and those that were not sent never run', async () => {
    const server = await serve()
    const redis = connect({ url: server.url, timeout })
    await eventually(() => Promise.all([redis.ping(), redis.multi().ping().exec()]))
    server.freeze()
    const sent = await Promise.all([redis.incr('a'), redis.multi().incr('b').exec()].map(failure))
    const unsent = await Promise.all([redis.incr('c'), redis.multi().incr('c').exec()].map(failure))
    server.thaw()
    expect(sent[0].message).toMatch(/^TENON_REDIS_TIMEOUT: Redis "main".*INCR.*500ms/)
    expect(sent[1].code).toMatch(/^TENON_REDIS_(TIMEOUT|UNAVAILABLE)$/)
    expect(unsent.map((error) => error.code)).toEqual(Array(2).fill('TENON_REDIS_UNAVAILABLE'))
    await eventually(() => redis.multi().ping().exec())
    const [a, b, c] = await eventually(() => redis.mget('a', 'b', 'c'))
    expect(Math.max(Number(a), Number(b))).toBeLessThanOrEqual(1)
    expect(c).toBeNull()
  })

  test('is frozen: the default timeout is 2 s, and close() does not hang', async () => {
    const server = await serve()
    const redis = connect({ url: server.url, timeout: undefined })
    await eventually(() => redis.ping())
    server.freeze()
    const [error] = await Promise.all([failure(redis.get('a')), redis.close()])
    expect(error.message).toContain('timeout of 2000ms')
  })

  test('is frozen: endless waits and subscriptions notice', async () => {
    const server = await serve()
    const redis = connect({ url: server.url, timeout })
    const heard: string[] = []
    const subscription = await eventually(() => redis.subscribe('news', (text) => heard.push(text)))
    await eventually(() => redis.multi().ping().exec())
    const popped = failure(redis.blpop('list', 0))
    await eventually(async () => expect(await statistic(server, 'cmdstat_blpop')).toBe(1))
    server.freeze()
    expect((await popped).code).toBe('TENON_REDIS_CONNECTION_LOST')
    await eventually(() => expect(subscription.active).toBe(false))
    expect(redis.warnings[0]).toContain('TENON_REDIS_SUBSCRIPTION_LOST')
    server.thaw()
    await eventually(async () => {
      await server.command('publish', 'news', 'back')
      expect(heard).toContain('back')
    })
  })

  test('a blocking command may wait for longer than the timeout', async () => {
    const server = await serve()
    const redis = connect({ url: server.url, timeout })
    await eventually(async () => expect(await redis.blpop('list', 0.7)).toBeNull())
  })

  test('a write whose reply is lost is applied once', async () => {
    const server = await serve()
    const network = await relay(server)
    const redis = connect({ port: network.port, password })
    const writes = [
      () => redis.incr('n'),
      () => redis.multi().incr('n').exec(),
      () => redis.pipeline().incr('n').exec(),
      () => redis.runScript("return redis.call('incr', KEYS[1])", ['n']),
    ]
    for (const write of writes) {
      await write()
      network.loseReplies = true
      await expect(write()).rejects.toThrow(/CONNECTION_LOST[^]*may or may not have been applied/)
      network.loseReplies = false
    }
    expect(await redis.get('n')).toBe('8')
  })

  test('a command that timed out waiting is not sent when the connection comes', async () => {
    const server = await serve()
    const network = await relay(server)
    const redis = connect({ port: network.port, password, timeout })
    let open!: (value?: unknown) => void
    network.gate = new Promise((resolve) => (open = resolve))
    await expect(redis.multi().incr('n').exec()).rejects.toThrow('a transaction was not sent')
    open()
    expect(await eventually(() => redis.multi().get('n').exec())).toEqual([[null, null]])
    expect(await statistic(server, 'cmdstat_incr')).toBe(0)
  })

  test('a subscription outlasts a restart, and a failed one leaves nothing behind', async () => {
    const server = await serve()
    const redis = connect({ url: server.url })
    const kept = await redis.psubscribe('kept.*', () => {})
    await server.kill()
    await eventually(() => expect(kept.active).toBe(false))
    await expect(redis.subscribe('failed', () => {})).rejects.toThrow('TENON_REDIS_UNAVAILABLE')
    await server.restart()
    await eventually(() => expect(kept.active).toBe(true))
    expect(await server.command('pubsub', 'numpat')).toBe('1')
    expect(await server.command('pubsub', 'channels')).toBe('')
    await kept.unsubscribe()
    await eventually(async () => expect(await clients(server)).toBe(0))
  })

  test('a wrong or missing password is reported, and never quoted', async () => {
    const server = await serve()
    const wrong = await failure(connect({ url: server.url, password: 'letmein' }).get('a'))
    expect(wrong.message).toMatch(/TENON_REDIS_UNAVAILABLE.*WRONGPASS/)
    expect(inspect(wrong, { depth: 9 })).not.toContain('letmein')
    await expect(connect({ port: server.port }).get('a')).rejects.toThrow('NOAUTH')
  })

  test('a server that quotes the login back does not leak it', async () => {
    const config = ['rename-command HELLO ""', 'rename-command AUTH ""']
    const server = await serve({ password: undefined, config })
    const error = await failure(connect({ port: server.port, password }).get('a'))
    expect(error.message).toContain('unknown command')
    expect(inspect(error, { depth: 9 })).not.toContain(password)
  })

  test('a database that does not exist is an error, and nothing goes to the database 0', async () => {
    const server = await serve()
    await expect(connect({ url: server.url, db: 99 }).set('a', 1)).rejects.toThrow('out of range')
    expect(await server.command('dbsize')).toBe('0')
  })

  test.each([
    ['disabled', 'rename-command INFO ""'],
    ['denied', `user default on >${password} ~* &* +@all -info -ping`],
  ])('works with INFO %s', async (_, line) => {
    const server = await serve({ config: [line] })
    const redis = connect({ url: server.url })
    expect([await redis.incr('n'), await redis.multi().incr('n').exec()]).toEqual([1, [[null, 2]]])
  })

  test('is loading its data: a command waits', async () => {
    const config = [
      'key-load-delay 5000',
      'loading-process-events-interval-bytes 1024',
      'enable-debug-command yes',
      'rdbcompression no',
    ]
    const server = await serve({ config })
    await server.command('debug', 'populate', 200, 'key', 2000)
    const reloaded = server.command('debug', 'reload')
    await eventually(async () => expect(await statistic(server, 'loading')).toBe(1))
    expect(await connect({ url: server.url }).dbsize()).toBe(200)
    await reloaded
  })

  test.each([
    ['in a reply', 'return redis.call("set", KEYS[1], 1)'],
    [
      "in Redis 6's script error",
      `return redis.error_reply("ERR Error running script (call to f_1): @user_script:1: @user_script: 1: -READONLY You can't write against a read only replica.")`,
    ],
  ])('READONLY %s replaces the connection', async (_, script) => {
    const server = await serve({ config: [`replicaof 127.0.0.1 ${(await serve()).port}`] })
    const redis = connect({ url: server.url })
    const id = await redis.client('ID')
    await expect(redis.runScript(script, ['a'])).rejects.toThrow(/COMMAND_FAILED.*READONLY/)
    expect(await redis.client('ID')).not.toBe(id)
  })

  test('is down or frozen: the error has the line of its caller', async () => {
    const server = await serve()
    const redis = connect({ url: server.url, timeout })
    async function placeOrder() {
      await redis.get('a')
    }
    await eventually(placeOrder)
    server.freeze()
    expect((await failure(placeOrder())).stack).toMatch(/REDIS_TIMEOUT[^]*placeOrder/)
    await server.kill()
    expect((await failure(placeOrder())).stack).toMatch(/REDIS_UNAVAILABLE[^]*placeOrder/)
  })

  test('a certificate that is not trusted is refused', async () => {
    const server = await serve({ tls: true })
    await expect(connect({ url: server.url }).ping()).rejects.toThrow(/UNAVAILABLE.*self.signed/)
    const byName = connect({
      host: 'localhost',
      port: server.port,
      password,
      tls: { ca: server.ca },
    })
    expect(await byName.ping()).toBe('PONG')
  })

  test('a pool full of blocking commands is a typed error, and ordinary commands go on', async () => {
    const server = await serve()
    const redis = connect({ url: server.url, pool: { maxConnections: 1, maxWaiting: 0 } })
    const popped = redis.blpop('list', 0)
    const error = await failure(redis.multi().ping().exec())
    expect(error).toBeInstanceOf(PoolExhaustedError)
    expect(error.pool).toBe('redis.main')
    await redis.rpush('list', 'a')
    expect(await popped).toEqual(['list', 'a'])
  })
})
