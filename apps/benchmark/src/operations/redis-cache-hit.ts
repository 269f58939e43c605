import assert from 'node:assert/strict'
import { loadProfile, type Profile } from '#domain/profiles'
import { serveRounds, type Batch } from './worker.js'

const url = process.env.REDIS_URL!
const HITS_EACH = 50

type Remember = (key: string, load: () => Promise<Profile>) => Promise<Profile>

/** Each caller has a key of its own, so that no library can answer two with one read. */
async function hits(callers: number, remember: Remember): Promise<Batch> {
  const keys = Array.from({ length: callers }, (_, caller) => `profile:${process.pid}:${caller}`)
  const missed = (): never => assert.fail('The cache missed')
  for (const key of keys) await remember(key, () => loadProfile(7))
  assert.deepEqual(await remember(keys[0]!, missed), await loadProfile(7))
  const call = async (key: string): Promise<void> => {
    for (let count = 0; count < HITS_EACH; count++) await remember(key, missed)
  }
  return () => Promise.all(keys.map(call)).then(() => callers * HITS_EACH)
}

serveRounds<{ callers: number }>({
  async Tenon({ callers }) {
    const { Cache } = await import('@tenonjs/cache')
    const { RedisStore } = await import('@tenonjs/cache/redis')
    const { Redis } = await import('@tenonjs/redis')
    const cache = new Cache(new RedisStore(new Redis({ url })))
    return hits(callers, (key, load) => cache.remember(key, '10m', load))
  },
  async bentocache({ callers }) {
    const { BentoCache, bentostore } = await import('bentocache')
    const { redisDriver } = await import('bentocache/drivers/redis')
    const { hostname: host, port } = new URL(url)
    const driver = redisDriver({ connection: { host, port: Number(port) } })
    const cache = new BentoCache({
      default: 'redis',
      stores: { redis: bentostore().useL2Layer(driver) },
    })
    return hits(callers, (key, factory) => cache.getOrSet({ key, ttl: '10m', factory }))
  },
  async 'cache-manager'({ callers }) {
    const { createCache } = await import('cache-manager')
    const { createKeyv } = await import('@keyv/redis')
    const cache = createCache({ stores: [createKeyv(url)] })
    return hits(callers, (key, load) => cache.wrap(key, load, 600_000))
  },
})
