import { isDeepStrictEqual } from 'node:util'
import { deserialize, serialize } from 'node:v8'
import { Cache, MemoryStore, type CacheOptions } from '@tenonjs/cache'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { coded, spyLogger } from './support/tools.js'

const newCache = (options?: CacheOptions) => new Cache(new MemoryStore(), options)

async function roundTrip<T>(value: T, options?: CacheOptions) {
  const cache = newCache(options)
  await cache.set('k', value)
  return (await cache.get<T>('k'))!
}

class User {
  friend?: User
  constructor(
    readonly name: string,
    readonly born = new Date(0),
  ) {}
  greet() {
    return `I am ${this.name}`
  }
}

class Money {
  #cents: number
  constructor(cents: number) {
    this.#cents = cents
  }
  get cents() {
    return this.#cents
  }
}

describe('values come back as they went in', () => {
  test.each([
    ['odd numbers', [NaN, -0, Infinity, 2n ** 80n]],
    ['undefined and holes', { a: undefined, list: Object.assign([], { 0: undefined, 3: 1 }) }],
    ['a URL and a RegExp', [new URL('https://example.com/a?b'), /a/gi, new URLSearchParams('a=1')]],
    [
      'binary data',
      [Buffer.from('hi'), Buffer.alloc(0), new Float64Array([1.5]), new ArrayBuffer(2)],
    ],
    ['an object with no prototype', Object.assign(Object.create(null), { a: 1 })],
    ['a __proto__ key', JSON.parse('{"__proto__":{"a":1}}')],
  ])('%s', async (_, value) => {
    expect(isDeepStrictEqual(await roundTrip(value), value)).toBe(true)
  })

  test('any value, on the first read and once it is often read', async () => {
    const value = fc.anything({
      key: fc.string().filter((key) => key !== '__proto__'),
      stringUnit: 'binary',
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withNullPrototype: true,
      withSparseArray: true,
      withTypedArray: true,
    })
    const property = fc.asyncProperty(value, async (inner) => {
      const cache = newCache()
      await cache.set('k', [inner])
      for (let read = 0; read < 40; read++) expect(await cache.get('k')).toStrictEqual([inner])
    })
    await fc.assert(property, { seed: 6, numRuns: 80 })
  })

  test('shared and circular references stay so, however often read', async () => {
    const shared: Record<string, unknown> = {}
    shared.self = shared
    const leaf = {}
    const cache = newCache()
    await cache.setMany({ circular: shared, twice: [leaf, leaf] })
    for (let read = 0; read < 300; read++) {
      const { circular, twice } = await cache.getMany<any>(['circular', 'twice'])
      expect([circular.self === circular, twice[0] === twice[1]]).toEqual([true, true])
    }
  })

  test('a view is stored without the rest of its buffer', async () => {
    const copy = await roundTrip(new Uint8Array([1, 2, 3, 4]).subarray(1, 3))
    expect([...new Uint8Array(copy.buffer)]).toEqual([2, 3])
  })

  test('changing a value that was given or returned never changes the cache', async () => {
    const cache = newCache()
    const make = () => ({ rows: [{ tags: ['a'], at: new Date(1) }] })
    const original = make()
    await cache.remember('k', '1m', () => original)
    original.rows.pop()
    for (let read = 0; read < 300; read++) {
      const copy = await cache.remember('k', '1m', make)
      expect(copy).toStrictEqual(make())
      copy.rows[0]!.tags.push('b')
      copy.rows[0]!.at.setTime(9)
    }
    await cache.set('k', 'replaced')
    expect(await cache.get('k')).toBe('replaced')
  })
})

describe('what cannot come back is refused with its path', () => {
  class Tags extends Set {}
  let deep: unknown = 1
  for (let level = 0; level < 500; level++) deep = [deep]

  test.each([
    [{ a: [1, { run() {} }] }, 'value.a[1].run is a function'],
    [{ user: new User('a') }, 'value.user is an instance of User'],
    [new Map([['k', Symbol('s')]]), 'value.k is a symbol'],
    [{ tags: new Tags() }, 'value.tags is an instance of Tags'],
    [{ later: Promise.resolve() }, 'value.later is an instance of Promise'],
    [{ error: new Error('x') }, 'value.error is an instance of Error'],
    [
      { rows: Object.assign([1], { total: 9 }) },
      'value.rows is a list with the extra property total',
    ],
    [{ at: Object.assign(new Date(), { zone: 'x' }) }, 'value.at has extra properties'],
    [{ a: { [Symbol('s')]: 1 } }, 'value.a has the hidden property Symbol(s)'],
    [Object.defineProperty({}, 'id', { value: 1 }), 'value has the hidden property id'],
    [{ at: new Date(), a: JSON.parse('{"__proto__":1}') }, 'value.a: Cannot stringify'],
    [deep, 'is nested over 200 deep'],
    [undefined, 'undefined'],
  ])('case %#', async (value, message) => {
    const cache = newCache()
    const failure = await cache.set('k', value).catch((error) => error)
    expect(failure.code).toBe('TENON_CACHE_UNSTORABLE')
    expect(failure.message).toContain(message)
    expect(await cache.has('k')).toBe(false)
  })

  test('from a loader too, which leaves the key free', async () => {
    const cache = newCache()
    await expect(cache.remember('k', '1m', () => new User('a'))).rejects.toThrow(/instance of User/)
    expect(await cache.remember('k', '1m', () => 1)).toBe(1)
  })
})

describe('registered classes', () => {
  test('come back with their methods, cycles included', async () => {
    const ada = new User('Ada')
    ada.friend = Object.assign(new User('Bo'), { friend: ada })
    const [copy] = await roundTrip([ada], { classes: [User] })
    expect(copy!.friend!.greet()).toBe('I am Bo')
    expect(copy!.friend!.friend).toBe(copy)
    expect(copy!.born).toEqual(new Date(0))
  })

  test('a subclass needs its own registration', async () => {
    class Admin extends User {}
    await expect(roundTrip(new Admin('a'), { classes: [User] })).rejects.toThrow(
      /instance of Admin/,
    )
  })

  test('hidden state needs encode and decode', async () => {
    for (const type of [Money, class Index extends Map {}]) {
      expect(() => newCache({ classes: [type] })).toThrow(/TENON_CACHE_INVALID_CLASS.*encode/)
    }
    const codec = {
      class: Money,
      encode: (it: Money) => it.cents,
      decode: (n: number) => new Money(n),
    }
    expect((await roundTrip({ price: new Money(0) }, { classes: [codec] })).price.cents).toBe(0)
  })

  test('an error keeps its class, message and fields', async () => {
    class Refusal extends Error {
      status = 403
    }
    const copy = await roundTrip(new Refusal('no', { cause: 'why' }), { classes: [Refusal] })
    expect(copy).toBeInstanceOf(Refusal)
    expect([copy.message, copy.status, copy.cause]).toEqual(['no', 403, 'why'])
  })

  test('two with one name are refused', () => {
    const classes = [User, { class: class Other {}, name: 'User' }]
    expect(() => newCache({ classes })).toThrow(/another class has that name/)
  })

  test('an entry whose class is no longer registered is a logged miss', async () => {
    const [store, logger] = [new MemoryStore(), spyLogger()]
    await new Cache(store, { classes: [User] }).set('k', new User('a'))
    expect(await new Cache(store, { logger }).get('k')).toBeUndefined()
    expect(logger.warn).toHaveBeenCalledOnce()
  })
})

describe('another serializer', () => {
  test('may give bytes', async () => {
    const cache = newCache({ serializer: { serialize, deserialize } })
    await cache.set('k', { error: new RangeError('kept') })
    expect(await cache.get('k')).toEqual({ error: new RangeError('kept') })
    expect([await cache.increment('n', 2), await cache.get('n')]).toEqual([2, 2])
  })

  test('decides what a miss returns too, so that it equals a hit', async () => {
    const cache = newCache({ serializer: { serialize: JSON.stringify, deserialize: JSON.parse } })
    expect(await cache.remember('k', '1m', () => new Date(0))).toBe('1970-01-01T00:00:00.000Z')
    await expect(cache.set('f', () => {})).rejects.toMatchObject(
      coded('TENON_CACHE_UNSTORABLE', 'gave undefined'),
    )
  })
})

test.each(['junk', '', 't2|||sj1', 't1|x||sj1', 't1||?|sj1', 't1|||', 't1|||sj{', 't1|||sx1'])(
  'the unreadable entry %j is a logged miss, which a load replaces',
  async (text) => {
    const [store, logger] = [new MemoryStore(), spyLogger()]
    const cache = new Cache(store, { logger })
    store.set('c:k', { text })
    expect(await cache.get('k', 'none')).toBe('none')
    expect(logger.warn).toHaveBeenCalledWith(
      expect.stringContaining('unreadable'),
      expect.objectContaining({ key: 'c:k', error: expect.any(Error) }),
    )
    await cache.remember('k', '1m', () => 'fresh')
    expect(await cache.get('k')).toBe('fresh')
  },
)
