import { installed } from '@tenonjs-internal/test-support/installed'
import {
  startRedis,
  startRedisCluster,
  type RedisCluster,
  type RedisServer,
} from '@tenonjs-internal/test-support/redis-server'
import {
  ContextStore,
  FileStore,
  MemoryStore,
  type CacheStore,
  type StoreEntry,
} from '@tenonjs/cache'
import { RedisStore, TieredStore, type RedisCacheClient } from '@tenonjs/cache/redis'
import { storeContract } from '@tenonjs/cache/testing'
import { Redis, type RedisConnectionConfig } from '@tenonjs/redis'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { connect, connectCluster, tempFolder, until } from './support/tools.js'

function contract(title: string, create: () => CacheStore | Promise<CacheStore>) {
  describe(`${title}`, () => {
    for (const { name, run } of storeContract({ create })) test(name, run)
  })
}

contract('memory', () => new MemoryStore())
contract('context', () => new ContextStore())
contract('file', () => new FileStore({ path: tempFolder() }))

describe.runIf(installed('redis'))('on Redis', () => {
  let server: RedisServer
  let cluster: RedisCluster
  beforeAll(
    async () => void ([server, cluster] = await Promise.all([startRedis(), startRedisCluster()])),
  )
  afterAll(() => Promise.all([server.stop(), cluster.stop()]))

  function connection(config: RedisConnectionConfig) {
    const redis = new Redis({ keyPrefix: 'app[1]:', timeout: '20s', ...config })
    onTestFinished(() => redis.close())
    return redis
  }

  /** Until it has subscribed, a tiered store leaves its memory out. */
  async function tiered(client: RedisCacheClient) {
    const store = new TieredStore(client, { timeout: '20s' })
    await store.set('warm', { text: 'yes' })
    await until(async () => (await store.get('warm')) && store.get('warm') === 'yes')
    return store
  }

  const clients: Record<string, () => RedisCacheClient> = {
    ioredis: () => connect(server, { keyPrefix: 'app[1]:' }),
    'an ioredis Cluster': () => connectCluster(cluster.nodes, 'app[1]:'),
    'a connection': () => connection({ url: server.url }),
    'a Cluster connection': () => connection({ url: cluster.nodes[0]!.url, cluster: true }),
  }
  for (const [name, client] of Object.entries(clients)) {
    contract(`redis over ${name}`, () => new RedisStore(client(), { timeout: '20s' }))
    contract(`tiered over ${name}`, () => tiered(client()))
  }
})

test('the contract fails a store whose swap is not atomic', async () => {
  const memory = new MemoryStore()
  const careless: CacheStore = {
    scope: 'process',
    get: (key) => memory.get(key),
    set: (key, entry) => memory.set(key, entry),
    delete: (key) => memory.delete(key),
    clear: (prefix) => memory.clear(prefix),
    async swap(key: string, expected: string | undefined, next: StoreEntry | undefined) {
      if ((await Promise.resolve(memory.get(key))) !== expected) return false
      return memory.swap(key, memory.get(key), next)
    },
  }
  const race = storeContract({ create: () => careless }).find(({ name }) =>
    /many swaps/.test(name),
  )!
  await expect(race.run()).rejects.toMatchObject({ code: 'ERR_ASSERTION' })
})
