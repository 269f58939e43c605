import { freePort } from '@tenonjs-internal/test-support/free-port'
import { installed } from '@tenonjs-internal/test-support/installed'
import {
  startRedis,
  startRedisCluster,
  startRedisSentinels,
  type RedisCluster,
  type RedisSentinels,
  type RedisServer,
} from '@tenonjs-internal/test-support/redis-server'
import { startTogether } from '@tenonjs-internal/test-support/start-together'
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { connect, eventually, failure, statistic } from './connect.js'

const password = 'hunter2-secret'
const available = installed('redis')
const address = ({ host, port }: RedisServer) => `${host}:${port}`

const sentinels = () => startRedisSentinels({ password })
// Each Sentinel test uses its group up.
const started = startTogether({
  killed: sentinels,
  demoted: sentinels,
  deserted: sentinels,
  cluster: () =>
    startRedisCluster({
      password,
      config: ['cluster-node-timeout 120000', 'repl-diskless-sync-delay 0'],
    }),
})

describe.runIf(available)('Sentinel', () => {
  function serve(group: RedisSentinels) {
    onTestFinished(() => group.stop())
    const sentinel = { name: group.name, nodes: group.sentinels.map(address) }
    return { group, config: { password, sentinel } }
  }

  test.each([true, false])('follows a fail-over (old master killed: %s)', async (kill) => {
    const { group, config } = serve(kill ? started.killed : started.demoted)
    const redis = connect(config)
    const heard: string[] = []
    await redis.subscribe('news', (message) => heard.push(message))
    await redis.multi().ping().exec()
    await redis.reserve(async (own) => {
      await own.incr('n')
      expect(await own.wait(1, 0)).toBe(1)
    })
    await redis.ping()
    await group.failOver({ kill })
    const port = `tcp_port:${group.replica.port}`
    await eventually(async () => expect(await redis.info('server')).toContain(port))
    await eventually(async () =>
      expect((await redis.multi().info().exec())![0]![1]).toContain(port),
    )
    expect(await redis.incr('n')).toBe(2)
    await eventually(async () => {
      await redis.publish('news', 'after')
      expect(heard).toContain('after')
    })
  })

  test('gets by with one Sentinel, and says so when none is left', async () => {
    const { group, config } = serve(started.deserted)
    const unknown = connect({ ...config, sentinel: { ...config.sentinel, name: 'typo' } })
    await expect(unknown.ping()).rejects.toThrow('no Sentinel names a master "typo"')
    group.sentinels[0]!.freeze()
    const redis = connect({ ...config, timeout: '1s' })
    expect(await eventually(() => redis.ping())).toBe('PONG')
    await Promise.all(group.sentinels.map((sentinel) => sentinel.kill()))
    await expect(connect(config).ping()).rejects.toThrow(
      /UNAVAILABLE.*Sentinels 127.*Connection is closed/,
    )
  })
})

describe.runIf(available)('Cluster', () => {
  // One key for each node, in the order of the nodes.
  const keys = ['b', 'c', 'a'] as const
  let cluster: RedisCluster
  beforeAll(() => void (cluster = started.cluster))
  const open = (more = {}) =>
    connect({ password, cluster: { nodes: [address(cluster.nodes[0]!)] }, ...more })
  const serving = async (redis: ReturnType<typeof open>) =>
    eventually(() => Promise.all(keys.map((key) => redis.del(key))))

  test('a wrong password is reported', async () => {
    await expect(open({ password: 'letmein' }).get('a')).rejects.toThrow(/UNAVAILABLE.*WRONGPASS/)
  })

  test('a transaction cannot go to another node than its WATCH', async () => {
    const redis = open()
    await expect(redis.watch('a', (own) => own.multi().set('b', 1).exec())).rejects.toThrow(
      'one hash tag',
    )
    await expect(redis.watch('a', (own) => own.watch('b'))).rejects.toThrow('one hash tag')
    expect(await redis.get('b')).toBeNull()
  })

  test('keys that are split by a resharding: TRYAGAIN is retried, and then reported as such', async () => {
    const [from, to] = [cluster.nodes[2]!, cluster.nodes[1]!]
    const redis = open({ timeout: '3s' })
    await redis.set('{a}here', 1)
    const slot = await redis.cluster('KEYSLOT', 'a')
    await to.command('cluster', 'setslot', slot, 'importing', await from.command('cluster', 'myid'))
    await from.command('cluster', 'setslot', slot, 'migrating', await to.command('cluster', 'myid'))
    const write = () => redis.mset('{a}here', 2, '{a}gone', 2)
    const transaction = redis.multi().mset('{a}here', 2, '{a}gone', 2).exec()
    for (const error of await Promise.all([write(), transaction].map(failure))) {
      expect(error.message).toMatch(/^TENON_REDIS_COMMAND_FAILED[^]*not applied, so try again/)
    }
    expect(await redis.get('{a}here')).toBe('1')
    const retried = write()
    for (const node of [from, to]) await node.command('cluster', 'setslot', slot, 'stable')
    expect(await retried.catch(write)).toBe('OK')
    expect(await redis.del('{a}here', '{a}gone')).toBe(2)
  })

  test('a write whose connection breaks is not sent again', async () => {
    const redis = open()
    const node = cluster.nodes[0]!
    await serving(redis)
    await node.command('client', 'pause', 60_000, 'write')
    const writes = [redis.incr('b'), open().multi().incr('b').exec()].map(failure)
    await eventually(async () => expect(await statistic(node, 'blocked_clients')).toBe(2))
    await node.command('client', 'kill', 'type', 'normal')
    await node.command('client', 'unpause')
    for (const error of await Promise.all(writes))
      expect(error.code).toBe('TENON_REDIS_CONNECTION_LOST')
    expect(await redis.get('b')).toBeNull()
  })

  test('a frozen node fails only its own keys', async () => {
    const redis = open({ timeout: '700ms' })
    await serving(redis)
    cluster.nodes[1]!.freeze()
    onTestFinished(() => cluster.nodes[1]!.thaw())
    await expect(redis.get('c')).rejects.toThrow('TENON_REDIS_TIMEOUT')
    await expect(redis.incr('c')).rejects.toThrow(/TENON_REDIS_(TIMEOUT|CONNECTION_LOST)/)
    await eventually(() => Promise.all([redis.set('a', 1), redis.set('b', 1)]))
    cluster.nodes[1]!.thaw()
    expect(await eventually(() => redis.get('c'))).toBeNull()
  })

  test('a dead node fails its keys and scans, even as the only one configured, and comes back', async () => {
    const redis = open()
    const script = "return redis.call('incr', KEYS[1])"
    const heard: string[] = []
    await redis.subscribe('news', (message) => heard.push(message))
    await serving(redis)
    await redis.runScript(script, ['b'])
    await cluster.nodes[0]!.kill()
    await expect(redis.get('b')).rejects.toThrow('TENON_REDIS_CONNECTION_LOST')
    expect(await redis.multi().incr('a').exec()).toEqual([[null, 1]])
    const scan = async () => {
      for await (const _ of redis.scanKeys());
    }
    await expect(scan()).rejects.toThrow('during SCAN')
    await eventually(async () => {
      await cluster.nodes[2]!.command('publish', 'news', 'meanwhile')
      expect(heard).toContain('meanwhile')
    })
    await cluster.nodes[0]!.restart()
    expect(await eventually(() => redis.runScript(script, ['b']))).toBe(1)
  })

  test('follows slots to the node that takes them over', async () => {
    const redis = open()
    await serving(redis)
    await redis.multi().get('a').exec()
    const heir = cluster.nodes[1]!
    const [slot, id] = [await redis.cluster('KEYSLOT', 'a'), await heir.command('cluster', 'myid')]
    await heir.command('cluster', 'bumpepoch')
    for (const node of [heir, ...cluster.nodes])
      await node.command('cluster', 'setslot', slot, 'node', id)
    expect(await redis.incr('a')).toBe(1)
    expect(await redis.multi().incr('a').exec()).toEqual([[null, 2]])
    expect(await heir.command('get', 'a')).toBe('2')
  })

  test('recovers after every node has been down', async () => {
    const redis = open()
    await serving(redis)
    await Promise.all(cluster.nodes.map((node) => node.kill()))
    await eventually(() => expect(redis.get('a')).rejects.toThrow(/UNAVAILABLE.*Cluster 127/))
    await Promise.all(cluster.nodes.map((node) => node.restart()))
    expect(await serving(redis)).toEqual([0, 0, 0])
  })

  test('follows a fail-over to a replica', async () => {
    const master = cluster.nodes[0]!
    const busPort = await freePort()
    const config = ['cluster-enabled yes', `cluster-port ${busPort}`, `masterauth ${password}`]
    const replica = await startRedis({ password, config })
    onTestFinished(() => replica.stop())
    const redis = open()
    await serving(redis)
    await redis.multi().incr('b').exec()
    for (const node of cluster.nodes)
      await node.command('cluster', 'meet', replica.host, replica.port, busPort)
    const id = await master.command('cluster', 'myid')
    await eventually(() => replica.command('cluster', 'replicate', id))
    await eventually(async () => expect(await replica.command('dbsize')).toBe('1'))
    // It can take over only the slots that it has heard of.
    await eventually(async () =>
      expect(await replica.command('cluster', 'info')).toContain('cluster_state:ok'),
    )
    await master.kill()
    await replica.command('cluster', 'failover', 'takeover')
    expect(await eventually(() => redis.get('b'))).toBe('1')
    await eventually(() => redis.multi().get('b').exec())
    expect(await redis.multi().incr('b').exec()).toEqual([[null, 2]])
  })
})
