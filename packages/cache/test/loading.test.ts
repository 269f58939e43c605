import { Cache, MemoryStore, type CacheOptions } from '@tenonjs/cache'
import { Context } from '@tenonjs/context'
import { HttpError } from '@tenonjs/http-message'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { gate, spyLogger, times, until } from './support/tools.js'

afterEach(() => void vi.useRealTimers())

/** Two caches that share only a store, as two processes would. */
function pair(options: CacheOptions = {}) {
  const [store, logger] = [new MemoryStore(), spyLogger()]
  const make = () => new Cache(store, { logger, ...options })
  const awaited = () => until(() => /,1\|/.test(store.get('c:k') ?? ''))
  return { store, logger, cache: make(), rival: make(), awaited }
}

const never = () => expect.unreachable('the loader ran')
const broken = () => Promise.reject(new Error('broken'))

describe('remember', () => {
  test('callers of one load each get their own copy', async () => {
    const { cache } = pair()
    const load = vi.fn(() => ({ at: new Date(0) }))
    const results = await times(1000, () => cache.remember('k', '1m', load))
    expect([load.mock.calls.length, new Set(results).size]).toEqual([1, 1000])
  })

  test.each([
    [undefined, {}, {}],
    [null, { skipResults: [null] }, {}],
    [[], {}, { skipResults: [[]] }],
    [0, {}, { skipResults: (result: number) => result === 0 }],
  ])('the result %j is shared with waiters but not stored', async (result, settings, options) => {
    const { cache, rival, store, awaited } = pair(settings)
    const loader = gate()
    const calls = [cache, cache, rival].map((it) => it.remember('k', '1m', loader.load, options))
    await awaited()
    loader.open(result)
    expect(await Promise.all(calls)).toEqual([result, result, result])
    expect([loader.load.mock.calls.length, store.get('c:k')]).toEqual([1, undefined])
  })

  test.each(['remember', 'put', 'withFallback'] as const)(
    '%s asks a ttl function about the result',
    async (method) => {
      vi.useFakeTimers()
      const { cache } = pair()
      const ttl = (row: string | null) => (row === null ? '10s' : row === 'draft' ? '0s' : '1h')
      const rows = { missing: null, draft: 'draft', found: 'Ada' }
      for (const [key, row] of Object.entries(rows)) await cache[method](key, ttl, async () => row)
      expect(await cache.getMany(Object.keys(rows))).toEqual({ missing: null, found: 'Ada' })
      vi.advanceTimersByTime(10_000)
      expect(await cache.getMany(Object.keys(rows))).toEqual({ found: 'Ada' })
      await expect(
        cache[method](
          'bad',
          () => 5 as never,
          () => 1,
        ),
      ).rejects.toThrow('INVALID_DURATION')
      expect(await cache.has('bad')).toBe(false)
    },
  )

  test('jitter spreads expiry between ttl and ttl + jitter', async () => {
    vi.useFakeTimers()
    const { cache } = pair()
    const keys = Array.from({ length: 100 }, (_, index) => `${index}`)
    for (const key of keys) await cache.remember(key, '10s', () => true, { jitter: '10s' })
    const aliveAfter = async (ms: number) => {
      vi.advanceTimersByTime(ms)
      return Object.values(await cache.getMany(keys)).filter(Boolean).length
    }
    expect(await aliveAfter(9999)).toBe(100)
    expect(await aliveAfter(5001)).toSatisfy((alive: number) => alive > 0 && alive < 100)
    expect(await aliveAfter(5000)).toBe(0)
  })

  test('a loader that asks for its own key in a request does not wait for itself', async () => {
    const { cache } = pair({ loadTimeout: '1h' })
    const outer = async () => `${await cache.remember('k', '1m', () => 'inner')}, outer`
    expect(await Context.run(() => cache.remember('k', '1m', outer))).toBe('inner, outer')
  })

  test('a hung loader holds others up only for loadTimeout', async () => {
    const { cache, rival } = pair({ loadTimeout: '100ms' })
    for (const waiter of [cache, rival]) {
      const hung = gate()
      const first = cache.remember('k', '1m', hung.load)
      expect(await waiter.remember('k', '1m', () => 'second')).toBe('second')
      hung.open('late')
      expect([await first, await cache.get('k')]).toEqual(['late', 'second'])
      await cache.delete('k')
    }
  })

  test('a loader that was taken over is still stored if it ends first', async () => {
    const { cache, rival } = pair({ loadTimeout: '50ms' })
    const [slow, slower] = [gate(), gate()]
    const calls = [cache.remember('k', '1m', slow.load), rival.remember('k', '1m', slower.load)]
    await slower.started()
    slow.open('first')
    await calls[0]
    slower.open('second')
    await calls[1]
    expect(await cache.get('k')).toBe('first')
  })

  test('a lease from a clock far ahead is not waited for', async () => {
    const { cache, store } = pair()
    store.set('c:k', { text: `t1||token,0,${Date.now() + 86_400_000},0|` })
    expect(await cache.remember('k', '1m', () => 1)).toBe(1)
    expect(await cache.get('k')).toBe(1)
  })

  test('while the store fails, callers share a load until a write is tried', async () => {
    const { cache, store, logger } = pair()
    store.get = store.delete = () => expect.unreachable('down')
    const loader = gate()
    const early = times(10, () => cache.remember('k', '1m', loader.load))
    await expect(cache.delete('k')).rejects.toThrow(/TENON_CACHE_STORE_FAILED/)
    expect(await cache.remember('k', '1m', () => 'new')).toBe('new')
    loader.open('old')
    expect(new Set(await early)).toEqual(new Set(['old']))
    expect([loader.load.mock.calls.length, logger.warn.mock.calls.length]).toEqual([1, 1])
  })
})

describe("a loader's error", () => {
  async function seenByRival(error: unknown, options?: CacheOptions) {
    const { cache, rival, store, awaited } = pair(options)
    const loader = gate()
    const calls = [
      cache.remember('k', '1m', loader.load),
      cache.remember('k', '1m', never),
      rival.remember('k', '1m', never),
    ]
    const failures = Promise.all(calls.map((call) => call.catch((thrown: unknown) => ({ thrown }))))
    await awaited()
    loader.fail(error)
    const [first, second, remote] = (await failures) as { thrown: any }[]
    expect([first!.thrown === error, second!.thrown === error, store.get('c:k')]).toEqual([
      true,
      true,
      undefined,
    ])
    return remote!.thrown
  }

  class Missing extends RangeError {
    override name = 'Missing'
    ids = [1]
    retry = () => {}
  }

  test('keeps its message, fields and nearest built-in class in another process', async () => {
    const error = await seenByRival(new Missing('no user'))
    expect(error).toBeInstanceOf(RangeError)
    expect(error).toMatchObject({ name: 'Missing', message: 'no user', ids: [1] })
  })

  test('keeps a registered class', async () => {
    class Gone extends Error {}
    expect(await seenByRival(new Gone('x'), { classes: [Gone] })).toBeInstanceOf(Gone)
  })

  test('stays an HttpError with its status', async () => {
    const error = await seenByRival(new HttpError(404, 'No user', { headers: { 'x-a': 'b' } }))
    expect(error).toBeInstanceOf(HttpError)
    expect([error.status, error.summary, error.headers['x-a']]).toEqual([404, 'No user', 'b'])
  })

  test('may be anything, under any serializer', async () => {
    expect(await seenByRival('text')).toBe('text')
    const serializer = { serialize: JSON.stringify, deserialize: JSON.parse }
    expect((await seenByRival(new Error('kept'), { serializer })).message).toBe('kept')
  })
})

describe('refreshing ahead', () => {
  const options = { ahead: '1m', lock: '10s' } as const

  async function due() {
    vi.useFakeTimers({ toFake: ['Date'] })
    const made = pair()
    await made.cache.remember('k', '10m', () => 'old', options)
    vi.setSystemTime(Date.now() + 8 * 60_000)
    expect(await made.cache.remember('k', '10m', never, options)).toBe('old')
    vi.setSystemTime(Date.now() + 61_000)
    return made
  }

  test('one caller refreshes while the rest get the old value', async () => {
    const { cache, rival } = await due()
    const loader = gate()
    const refresher = cache.remember('k', '10m', loader.load, options)
    for (const other of [cache, rival])
      expect(await other.remember('k', '10m', never, options)).toBe('old')
    expect(await rival.get('k')).toBe('old')
    loader.open('new')
    expect([await refresher, await rival.remember('k', '10m', never, options)]).toEqual([
      'new',
      'new',
    ])
  })

  test('a failed refresh serves the old value, and the next waits for lock', async () => {
    const { cache, rival, logger } = await due()
    expect(await cache.remember('k', '10m', broken, options)).toBe('old')
    expect(logger.warn).toHaveBeenCalledOnce()
    vi.setSystemTime(Date.now() + 9000)
    expect(await rival.remember('k', '10m', () => 'early', options)).toBe('old')
    vi.setSystemTime(Date.now() + 1000)
    expect(await rival.remember('k', '10m', () => 'new', options)).toBe('new')
  })

  test('a refresh in progress does not lengthen the old value’s life', async () => {
    const { cache } = await due()
    const loader = gate()
    const refresher = cache.remember('k', '10m', loader.load, options)
    vi.setSystemTime(Date.now() + 60_000)
    expect(await cache.get('k')).toBeUndefined()
    loader.open('new')
    await refresher
    expect(await cache.get('k')).toBe('new')
  })

  test('a delete wins over a refresh', async () => {
    const { cache, rival } = await due()
    const loader = gate()
    const refresher = cache.remember('k', '10m', loader.load, options)
    await rival.delete('k')
    loader.open('stale')
    await refresher
    expect(await cache.has('k')).toBe(false)
  })
})

describe('withFallback', () => {
  test('always loads, and serves the last good value until it expires', async () => {
    vi.useFakeTimers({ toFake: ['Date'] })
    const { cache } = pair()
    await expect(cache.withFallback('k', '1m', broken)).rejects.toThrow('broken')
    for (const value of [1, null])
      expect(await cache.withFallback('k', '1m', () => value)).toBe(value)
    await cache.withFallback('k', '1m', () => 'skipped', { skipResults: ['skipped'] })
    expect(await cache.withFallback('k', '1m', broken)).toBeNull()
    vi.setSystemTime(Date.now() + 60_000)
    await expect(cache.withFallback('k', '1m', broken)).rejects.toThrow('broken')
  })

  test('overlapping runs are all kept, unless a delete came between', async () => {
    const { cache, rival } = pair()
    for (const deleted of [false, true]) {
      const slow = gate()
      const running = cache.withFallback('k', '1m', slow.load)
      await slow.started()
      await rival.withFallback('k', '1m', () => 'quick')
      if (deleted) await rival.delete('k')
      slow.open('slow')
      await running
      expect(await cache.get('k')).toBe(deleted ? undefined : 'slow')
    }
  })

  test('works as a plain call while the store fails', async () => {
    const { cache, store } = pair()
    store.get = () => expect.unreachable('down')
    expect(await cache.withFallback('k', '1m', () => 1)).toBe(1)
    await expect(cache.withFallback('k', '1m', broken)).rejects.toThrow('broken')
  })
})

test('put leaves no old value behind a result that it cannot store', async () => {
  const { cache } = pair({ skipResults: [null] })
  for (const result of [null, undefined, () => {}]) {
    await cache.put('k', '1m', () => 'old')
    await expect(cache.put('k', '1m', broken)).rejects.toThrow('broken')
    expect(await cache.get('k')).toBe('old')
    await cache.put('k', '1m', () => result).catch(() => {})
    expect(await cache.has('k')).toBe(false)
  }
})
