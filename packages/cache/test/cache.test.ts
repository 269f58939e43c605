import {
  Cache,
  CacheHit,
  CacheManager,
  CacheMiss,
  ContextStore,
  FileStore,
  MemoryStore,
} from '@tenonjs/cache'
import { Context } from '@tenonjs/context'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { coded, gate, spyLogger, tempFolder, times, until } from './support/tools.js'

afterEach(() => void vi.useRealTimers())

describe('Cache', () => {
  test('reads and writes one key or many', async () => {
    const cache = new Cache(new MemoryStore())
    await cache.setMany({ a: null, b: false })
    await cache.setMany(new Map([['__proto__', 3]]))
    expect([await cache.get('a', 1), await cache.get('z', 1), await cache.has('b')]).toEqual([
      null,
      1,
      true,
    ])
    const found = await cache.getMany(['a', '__proto__', 'z'], 'none')
    expect(Object.entries(found)).toEqual([
      ['a', null],
      ['__proto__', 3],
      ['z', 'none'],
    ])

    const keys = Array.from({ length: 450 }, (_, index) => `k${index}`)
    await cache.setMany(keys.map((key) => [key, key] as const))
    expect(Object.values(await cache.getMany(keys))).toEqual(keys)
    await cache.deleteMany(keys)
    expect(new Set(Object.values(await cache.getMany(keys)))).toEqual(new Set([undefined]))
  })

  test('setMany stores nothing if one value is refused', async () => {
    const cache = new Cache(new MemoryStore())
    await expect(cache.setMany({ a: 1, b: () => {} })).rejects.toMatchObject({ cacheKey: 'b' })
    expect(await cache.has('a')).toBe(false)
  })

  test('entries expire; 0s deletes and the default is for ever', async () => {
    vi.useFakeTimers()
    const cache = new Cache(new MemoryStore())
    await cache.setMany({ forever: 1, gone: 1 })
    await cache.set('minute', 1, '1m')
    await cache.set('gone', 2, '0s')
    vi.advanceTimersByTime(59_999)
    expect(await cache.getMany(['minute', 'gone'])).toEqual({ minute: 1, gone: undefined })
    vi.advanceTimersByTime(1)
    expect(await cache.getMany(['minute', 'forever'])).toEqual({ minute: undefined, forever: 1 })
  })

  test('bad input is a clear error, on a hit too', async () => {
    const cache = new Cache(new MemoryStore()) as any
    await cache.set('k', 1)
    await expect(cache.set('k', 1, 60)).rejects.toMatchObject(coded('TENON_INVALID_DURATION'))
    await expect(cache.remember('k', 60, () => 1)).rejects.toMatchObject(
      coded('TENON_INVALID_DURATION'),
    )
    await expect(cache.remember('k', '1m', 5)).rejects.toMatchObject(coded('TENON_INVALID_OPTIONS'))
    await expect(cache.get(undefined)).rejects.toMatchObject(coded('TENON_CACHE_INVALID_KEY'))
    await expect(cache.deleteMany('k')).rejects.toMatchObject(coded('TENON_CACHE_INVALID_KEY'))
    expect(() => cache.lock('k', '0s')).toThrow(/cannot be 0/)
    expect(() => new Cache({} as any)).toThrow(/invalid cache store/)
    expect(() => new Cache(new MemoryStore(), { prefx: '' } as any)).toThrow(
      /Did you mean "prefix"/,
    )
  })

  test('clear takes only its own prefix, and refuses a shared store with none', async () => {
    const store = new FileStore({ path: tempFolder() })
    const [mine, theirs] = [new Cache(store), new Cache(store, { prefix: '' })]
    await Promise.all([mine.set('k', 1), theirs.set('k', 2)])
    await mine.clear()
    await expect(theirs.clear()).rejects.toMatchObject(coded('TENON_CACHE_NO_PREFIX'))
    expect([await mine.get('k'), await theirs.get('k')]).toEqual([undefined, 2])
  })

  test('increment refuses what is not a whole number, and loses no other step', async () => {
    const cache = new Cache(new MemoryStore())
    await cache.setMany({ text: '1', n: 5 })
    await expect(cache.increment('text')).rejects.toMatchObject(coded('TENON_CACHE_NOT_A_COUNTER'))
    await expect(cache.increment('n', 0.5)).rejects.toMatchObject(
      coded('TENON_CACHE_NOT_A_COUNTER'),
    )
    const steps = [-2, Number.MAX_SAFE_INTEGER, 1].map((by) =>
      cache.increment('n', by).catch(() => 'no'),
    )
    expect(await Promise.all(steps)).toEqual([3, 'no', 4])
  })

  test('a write that rivals keep losing ends with an error', async () => {
    vi.useFakeTimers({ toFake: ['performance'] })
    const store = new MemoryStore()
    store.swap = () => (vi.advanceTimersByTime(4000), false)
    await expect(new Cache(store).add('k', 1)).rejects.toMatchObject(coded('TENON_CACHE_CONTENDED'))
  })
})

describe('locks', () => {
  test('options in the wrong form are refused, not ignored', async () => {
    const cache = new Cache(new MemoryStore()) as any
    expect(() => cache.lock('job', '1m', 'owner')).toThrow('invalid lock options')
    expect(() => cache.lock('job', '1m', { owner: null })).toThrow('owner must be a string')
    await expect(cache.lock('job', '1m').acquire('5s')).rejects.toThrow('must be an object')
    await expect(cache.lock('job', '1m').run(() => 1, { wiat: '5s' })).rejects.toThrow('"wait"')
  })

  test('run gives its result and logs it if the lock cannot be released', async () => {
    const [store, logger] = [new MemoryStore(), spyLogger()]
    const result = await new Cache(store, { logger }).lock('job', '1m').run(() => {
      vi.spyOn(store, 'swap').mockRejectedValue(new Error('down'))
      return 'done'
    })
    expect(result).toBe('done')
    expect(logger.warn).toHaveBeenCalledWith(expect.stringContaining('released'), expect.anything())
  })

  test('run lets one in at a time, and releases after a throw', async () => {
    const lock = new Cache(new MemoryStore()).lock('job', '1m')
    await expect(lock.run(() => Promise.reject(new Error('broken')))).rejects.toThrow('broken')
    let count = 0
    await times(5, () =>
      lock.run(async () => {
        const before = count
        await new Promise(setImmediate)
        count = before + 1
      }),
    )
    expect(count).toBe(5)
  })

  test('run gives up after its wait; an owner can be handed over', async () => {
    const cache = new Cache(new MemoryStore())
    const lock = cache.lock('job', '1m')
    await lock.acquire()
    await expect(lock.run(() => 1, { wait: '20ms' })).rejects.toMatchObject({
      ...coded('TENON_CACHE_LOCK_TIMEOUT'),
      cacheKey: 'c:job',
    })
    await cache.lock('job', '1m', { owner: lock.owner })[Symbol.asyncDispose]()
    expect(await lock.run((held) => held.extend())).toBe(true)
  })
})

describe('events', () => {
  const dispatcher = (heard: unknown[], dispatch = vi.fn(async (event: any) => event)) => ({
    dispatch,
    hasListeners: (type: unknown) => heard.includes(type),
  })

  test('tell hits and misses, and are not made without a listener', async () => {
    for (const heard of [[CacheHit, CacheMiss], []]) {
      const events = dispatcher(heard)
      const cache = new Cache(new MemoryStore(), { name: 'main', events })
      await cache.remember('k', '1m', () => null)
      await cache.get('k')
      const expected =
        heard.length > 0 ? [new CacheMiss('main', 'k'), new CacheHit('main', 'k')] : []
      expect(events.dispatch.mock.calls.flat()).toStrictEqual(expected)
    }
  })

  test('a listener that throws is logged, and the read goes on', async () => {
    const logger = spyLogger()
    const events = dispatcher(
      [CacheMiss],
      vi.fn(() => Promise.reject(new Error('broken'))),
    )
    expect(await new Cache(new MemoryStore(), { events, logger }).get('k', 1)).toBe(1)
    await until(() => logger.warn.mock.calls.length === 1)
  })
})

describe('MemoryStore', () => {
  test('drops the least recently used past maxEntries', async () => {
    const cache = new Cache(new MemoryStore({ maxEntries: 2 }))
    await cache.setMany({ a: 1, b: 2 })
    await cache.get('a')
    await cache.set('c', 3)
    await cache.set('c', 4)
    expect(await cache.getMany(['a', 'b', 'c'])).toEqual({ a: 1, b: undefined, c: 4 })
  })

  test('counts bytes, and refuses an entry over maxSize', async () => {
    const logger = spyLogger()
    const cache = new Cache(new MemoryStore({ maxSize: '1kb' }), { logger })
    await cache.setMany({ a: 'é'.repeat(300), b: 'é'.repeat(300) })
    expect([await cache.has('a'), await cache.has('b')]).toEqual([false, true])
    const large = 'x'.repeat(2000)
    await expect(cache.set('b', large)).rejects.toMatchObject(coded('TENON_CACHE_FULL'))
    expect(await cache.has('b')).toBe(false)
    expect(await cache.remember('b', '1m', () => large)).toBe(large)
    expect(logger.warn).toHaveBeenCalledOnce()
  })

  test('evicts neither a lock nor a load in progress', async () => {
    const cache = new Cache(new MemoryStore({ maxEntries: 1 }))
    const loader = gate()
    const loading = cache.remember('slow', '1m', loader.load)
    await cache.lock('job', '1m').acquire()
    await cache.setMany({ a: 1, b: 2 })
    loader.open('done')
    await loading
    expect([await cache.get('slow'), await cache.lock('job', '1m').acquire()]).toEqual([
      'done',
      false,
    ])
  })

  test('limits its locks, and makes room as they expire', () => {
    vi.useFakeTimers()
    const store = new MemoryStore()
    const lock = (name: number) => store.set(`${name}`, { text: '', ttlMs: 10, pinned: true })
    for (let name = 0; name < 100_000; name++) lock(name)
    expect(() => lock(-1)).toThrow(/TENON_CACHE_FULL/)
    vi.advanceTimersByTime(10)
    expect(() => lock(-1)).not.toThrow()
  })
})

describe('ContextStore', () => {
  test('concurrent requests share no value, load or counter', async () => {
    const cache = new Cache(new ContextStore())
    const request = async (id: number) => [
      ...(await times(2, (call) => cache.remember('me', '1m', async () => `${id}.${call}`))),
      ...(await times(2, () => cache.increment('n'))),
    ]
    const results = await times(3, (id) => Context.run(() => request(id)))
    expect(results).toEqual([0, 1, 2].map((id) => [`${id}.0`, `${id}.0`, 1, 2]))
  })

  test('outside a request it loads each time and refuses writes', async () => {
    const cache = new Cache(new ContextStore(), { logger: spyLogger() })
    expect([
      await cache.remember('k', '1m', () => 1),
      await cache.remember('k', '1m', () => 2),
    ]).toEqual([1, 2])
    await cache.delete('k')
    await expect(cache.set('k', 1)).rejects.toMatchObject(coded('TENON_NO_CONTEXT'))
  })
})

test('CacheManager works alone', async () => {
  const caches = new CacheManager({ stores: { other: { driver: 'memory' } } })
  await caches.store().set('k', 1)
  expect([await caches.store('memory').get('k'), await caches.store('other').get('k')]).toEqual([
    1,
    undefined,
  ])
  expect(() => caches.store('othr')).toThrow(/TENON_CACHE_UNKNOWN_STORE[^]*Did you mean "other"/)
  await expect(caches.store('redis').get('k')).rejects.toMatchObject(
    coded('TENON_CACHE_DRIVER_MISSING'),
  )
})

test.each([[null], ['ab'], [['ab']]])('setMany refuses %j, and stores nothing', async (values) => {
  const cache = new Cache(new MemoryStore())
  await expect(cache.setMany(values as never)).rejects.toThrow('keys with their values')
  expect(await cache.has('a')).toBe(false)
})

test('a lock refuses work that is no function', async () => {
  const lock = new Cache(new MemoryStore()).lock('job', '1s')
  await expect(lock.run(Promise.resolve() as never)).rejects.toThrow('invalid work for run()')
})
