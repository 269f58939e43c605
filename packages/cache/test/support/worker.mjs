// A process with a cache of its own, which runs what its parent asks for.
import { setTimeout as sleep } from 'node:timers/promises'
import { Cache, FileStore } from '@tenonjs/cache'
import { RedisStore, TieredStore } from '@tenonjs/cache/redis'
import { Cluster, Redis } from 'ioredis'

const stores = {
  file: ({ path }) => new FileStore({ path }),
  redis: ({ address }) => new RedisStore(new Redis(address), { timeout: '20s' }),
  cluster: ({ address }) => new RedisStore(new Cluster([address]), { timeout: '20s' }),
  tiered: ({ address }) => new TieredStore(new Redis(address), { timeout: '20s' }),
}
const times = (count, work) => Promise.all(Array.from({ length: count }, work))
const opened = {}
let cache, finish

const actions = {
  open(config, options) {
    opened[config.kind] ??= stores[config.kind](config)
    cache = new Cache(opened[config.kind], options)
  },
  call: (method, ...args) => cache[method](...args),
  many: (count, method, ...args) => times(count, () => cache[method](...args)),
  /** Its loader reports that it runs, and waits for `finish`. */
  remember(count, key) {
    const load = () => {
      process.send({ loading: key })
      return new Promise((resolve, reject) => (finish = { resolve, reject }))
    }
    return times(count, () =>
      cache.remember(key, '1m', load).catch((error) => `threw ${error.message}`),
    )
  },
  finish: (value) => finish.resolve(value),
  fail: (message) => finish.reject(new Error(message)),
  async countUnderLock(count, key) {
    const step = async () => {
      const before = await cache.increment(key, 0)
      await sleep(1)
      await cache.set(key, before + 1)
    }
    for (let turn = 0; turn < count; turn++) await cache.lock(key, '1m').run(step, { wait: '50s' })
  },
}

process.on('disconnect', () => process.exit())
process.on('message', ({ id, action, args }) => {
  Promise.resolve(actions[action](...args)).then(
    (result) => process.send({ id, result }),
    (error) => process.send({ id, error: error.stack }),
  )
})
