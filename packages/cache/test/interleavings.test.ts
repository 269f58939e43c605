import { Cache, MemoryStore, type CacheStore } from '@tenonjs/cache'
import fc from 'fast-check'
import { expect, test } from 'vitest'

async function turns(count: number) {
  for (let turn = 0; turn < count; turn++) await new Promise(setImmediate)
}

/** Delays each command and each reply by itself, as a pool of connections would. */
function unordered(delays: Iterator<number>): CacheStore {
  const memory = new MemoryStore()
  const late = async <T>(command: () => T) => {
    await turns(delays.next().value)
    const reply = command()
    await turns(delays.next().value)
    return reply
  }
  return {
    scope: 'shared',
    get: (key) => late(() => memory.get(key)),
    set: (key, entry) => late(() => memory.set(key, entry)),
    delete: (key) => late(() => memory.delete(key)),
    clear: (prefix) => late(() => memory.clear(prefix)),
    swap: (key, expected, next) => late(() => memory.swap(key, expected, next)),
  }
}

const step = fc.record({
  action: fc.constantFrom('read', 'read', 'read', 'refresh', 'delete', 'clear'),
  process: fc.nat(1),
  start: fc.nat(40),
  loading: fc.nat(20),
})

test('in any order of events, no caller gets a value from before a finished eviction', async () => {
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 8, maxLength: 25 }),
    fc.infiniteStream(fc.nat(4)),
    async (steps, delays) => {
      const store = unordered(delays)
      const caches = [new Cache(store), new Cache(store)]
      let [saved, evicted] = [0, 0]
      const run = async ({ action, process, start, loading }: (typeof steps)[number]) => {
        const cache = caches[process]!
        await turns(start)
        if (action === 'delete' || action === 'clear') {
          const version = ++saved
          await cache[action]('k')
          evicted = Math.max(evicted, version)
          return
        }
        const load = async () => {
          const version = saved
          await turns(loading)
          return version
        }
        const oldest = evicted
        const options = action === 'refresh' ? ({ ahead: '2m' } as const) : {}
        expect(await cache.remember('k', '1m', load, options)).toBeGreaterThanOrEqual(oldest)
      }
      await Promise.all(steps.map(run))
      expect(await caches[0]!.get('k', saved)).toBe(saved)
    },
  )
  await fc.assert(property, { seed: 6, numRuns: 200 })
})
