import assert from 'node:assert/strict'
import { loadProfile, type Profile } from '#domain/profiles'
import { BATCH_SIZE, serveRounds, type Batch } from './worker.js'

const KEY = 'profile:7'

let loads = 0

function load(): Promise<Profile> {
  loads++
  return loadProfile(7)
}

async function hits(remember: () => Promise<Profile>): Promise<Batch> {
  await remember()
  assert.deepEqual(await remember(), await loadProfile(7))
  return async () => {
    for (let count = 0; count < BATCH_SIZE; count++) await remember()
    assert.equal(loads, 1)
    return BATCH_SIZE
  }
}

serveRounds({
  async Tenon() {
    const { Cache, MemoryStore } = await import('@tenonjs/cache')
    const cache = new Cache(new MemoryStore())
    return hits(() => cache.remember(KEY, '10m', load))
  },
  async bentocache() {
    const { BentoCache, bentostore } = await import('bentocache')
    const { memoryDriver } = await import('bentocache/drivers/memory')
    const stores = { memory: bentostore().useL1Layer(memoryDriver()) }
    const cache = new BentoCache({ default: 'memory', stores })
    return hits(() => cache.getOrSet({ key: KEY, ttl: '10m', factory: load }))
  },
  async 'cache-manager'() {
    const cache = (await import('cache-manager')).createCache()
    return hits(() => cache.wrap(KEY, load, 600_000))
  },
})
