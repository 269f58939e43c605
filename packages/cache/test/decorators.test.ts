import {
  Cache,
  Cacheable,
  CacheAhead,
  CacheEvict,
  CacheHit,
  CacheManager,
  CacheMiss,
  CachePut,
  DeleteListenerEvent,
  FailCache,
} from '@tenonjs/cache'
import { Context } from '@tenonjs/context'
import { EventDispatcher, type JoinPoint } from '@tenonjs/contracts'
import fc from 'fast-check'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { boot } from './support/boot.js'
import { coded, gate, times, until } from './support/tools.js'

afterEach(() => void vi.useRealTimers())

class Users {
  calls = 0
  names = new Map([[1, 'Ada']])
  pause: () => Promise<unknown> = async () => {}

  @Cacheable({ prefix: 'user', ttl: '1m', listener: 'user-update', skipResults: [null] })
  async find(id: number) {
    this.calls++
    const name = this.names.get(id) ?? null
    await this.pause()
    return name
  }

  @Cacheable({ prefix: 'books', key: '_#{user.id}_#{page}', listener: 'books-update' })
  async books(user: { id: number }, page?: number) {
    return `${user.id}/${page}/${++this.calls}`
  }

  @Cacheable({ store: 'context' })
  async perRequest() {
    return ++this.calls
  }

  @CachePut({ prefix: 'user', key: (user: { id: number }) => user.id })
  async save(user: { id: number; name: string }) {
    user.id = -1
    return user.name
  }

  @CacheEvict({ prefix: 'user', key: '#{id}' })
  @CacheEvict({ prefix: 'books', all: true })
  async rename(id: number, name: string) {
    if (!name) throw new Error('no name')
    this.names.set(id, name)
    return 'renamed'
  }
}

async function start() {
  const made = await boot({ services: [Users] })
  return {
    ...made,
    users: made.get(Users),
    cache: made.get(Cache),
    events: made.get(EventDispatcher),
  }
}

describe('@Cacheable', () => {
  test('runs the method once for its ttl, and tells hits and misses', async () => {
    const { users, cache, events } = await start()
    vi.useFakeTimers({ toFake: ['Date'] })
    expect(new Set(await times(50, () => users.find(1)))).toEqual(new Set(['Ada']))
    expect([users.calls, await cache.get('user:1')]).toEqual([1, 'Ada'])

    const heard: object[] = []
    events.listen([CacheHit, CacheMiss], (event) => void heard.push(event))
    await users.find(1)
    vi.setSystemTime(Date.now() + 60_000)
    await users.find(1)
    await until(() => heard.length === 2)
    expect(heard).toStrictEqual([
      new CacheHit('memory', 'user:1'),
      new CacheMiss('memory', 'user:1'),
    ])
    expect(users.calls).toBe(2)
  })

  test('leaves out skipResults, and fills in a template', async () => {
    const { users, cache } = await start()
    await users.find(2)
    await users.books({ id: 1 }, 3)
    expect([await cache.has('user:2'), await cache.get('books:_1_3')]).toEqual([false, '1/3/2'])
  })

  test('uses the store it names, under the class and method by default', async () => {
    const { users, get } = await start()
    const request = async () => [
      await users.perRequest(),
      await users.perRequest(),
      await get(CacheManager).store('context').get('Users.perRequest:'),
    ]
    expect([await Context.run(request), await Context.run(request)]).toEqual([
      [1, 1, 1],
      [2, 2, 2],
    ])
  })

  test('a hit does not skip the app’s own aspects, and two apps share nothing', async () => {
    const checks = vi.fn((joinPoint: JoinPoint) => joinPoint.proceed())
    class Guard {
      static aspect = { classes: ['Users.find'] }
      process(joinPoint: JoinPoint) {
        return checks(joinPoint)
      }
    }
    await (await start()).users.find(1)
    const users = (await boot({ aspects: [Guard] })).get(Users)
    await users.find(1)
    await users.find(1)
    expect([users.calls, checks.mock.calls.length]).toEqual([1, 2])
  })
})

describe('@CachePut and @CacheEvict', () => {
  test('put stores the result under the key of the arguments as they were given', async () => {
    const { users } = await start()
    await users.find(1)
    await users.save({ id: 1, name: 'Grace' })
    expect([await users.find(1), users.calls]).toEqual(['Grace', 1])
  })

  test('evict runs only after success, and all clears just its prefix', async () => {
    const { users, cache } = await start()
    await cache.setMany({ 'user:1': 'Ada', 'user:2': 'Bo', 'books:a': 1, 'bookshelf:a': 1 })
    await expect(users.rename(1, '')).rejects.toThrow('no name')
    expect(await cache.has('user:1')).toBe(true)
    expect(await users.rename(1, 'Grace')).toBe('renamed')
    const left = await cache.getMany(['user:1', 'user:2', 'books:a', 'bookshelf:a'])
    expect(Object.values(left)).toEqual([undefined, 'Bo', undefined, 1])
  })

  test('a loader reads v1, a writer saves v2 and evicts, and v1 is not stored', async () => {
    const { users } = await start()
    const pause = gate()
    users.pause = pause.load
    const reading = users.find(1)
    await pause.started()
    await users.rename(1, 'Grace')
    pause.open(undefined)
    expect([await reading, await users.find(1)]).toEqual(['Ada', 'Grace'])
  })
})

test('DeleteListenerEvent deletes by arguments, even before the method was first called', async () => {
  const { cache, events } = await start()
  await cache.setMany({ 'user:1': 1, 'user:2': 2, 'books:_1_3': 3 })
  await events.dispatch(new DeleteListenerEvent('user-update', [1]))
  await events.dispatch(new DeleteListenerEvent('books-update', { page: 3, user: { id: 1 } }))
  expect(Object.values(await cache.getMany(['user:1', 'user:2', 'books:_1_3']))).toEqual([
    undefined,
    2,
    undefined,
  ])
  await expect(events.dispatch(new DeleteListenerEvent('user-updat', [1]))).rejects.toThrow(
    /TENON_CACHE_UNKNOWN_LISTENER[^]*Did you mean "user-update"/,
  )
  await expect(events.dispatch(new DeleteListenerEvent('user-update', { idd: 1 }))).rejects.toThrow(
    /"idd"/,
  )
})

test('@CacheAhead refreshes early, and @FailCache on top covers an outage after expiry', async () => {
  class Rates {
    source = vi.fn(async () => 1)

    @FailCache({ ttl: '1d' })
    @CacheAhead({ ttl: '10m', ahead: '1m', lock: '5s' })
    async latest() {
      return this.source()
    }
  }
  const rates = (await boot()).get(Rates)
  vi.useFakeTimers({ toFake: ['Date'] })
  const after = (ms: number) => (vi.setSystemTime(Date.now() + ms), rates.latest())
  await after(0)
  rates.source.mockResolvedValue(2)
  expect([await after(8 * 60_000), await after(61_000)]).toEqual([1, 2])
  rates.source.mockRejectedValue(new Error('down'))
  expect(await after(3_600_000)).toBe(2)
  await expect(after(86_400_000)).rejects.toThrow('down')
})

describe('keys', () => {
  class Echo {
    calls = 0

    @Cacheable()
    async any(..._args: unknown[]) {
      return ++this.calls
    }

    @Cacheable({ key: '#{a}_#{b}' })
    async joined(a: string, b: string) {
      return [a, b]
    }

    @Cacheable({ key: '#{0.id}:#{rest}' })
    async picked({ id }: any, ...rest: number[]) {
      return [id, rest]
    }
  }

  class Point {
    constructor(readonly x: number) {}
  }

  test('different arguments never share an entry', async () => {
    const echo = (await boot()).get(Echo)
    const calls = [
      [],
      [''],
      ['', ''],
      [null],
      ['null'],
      ['%null'],
      [true],
      ['true'],
      [undefined, 1],
      [1],
      ['a:b', 'c'],
      ['a', 'b:c'],
      ['a%3Ab', 'c'],
      [['a', 'b']],
      ['a', 'b'],
      ['x'.repeat(300)],
      ['x'.repeat(301)],
      [{}],
      [[]],
      [{ x: 1 }],
      [{ x: '1' }],
      [{ x: 2 }],
      [new Point(1)],
      [new Date(0)],
      [new Date(1)],
      [new Map([[1, 2]])],
      [new Set([1, 2])],
      [[1, 2]],
      [Buffer.from('a')],
      [Buffer.from('b')],
      [new URL('https://example.com/a')],
      [new URL('https://example.com/b')],
      [/a/],
      [/b/],
    ]
    for (const [index, args] of calls.entries()) expect(await echo.any(...args)).toBe(index + 1)
  })

  test('equal arguments do', async () => {
    const echo = (await boot()).get(Echo)
    expect([await echo.any({ a: 1, b: [2] }), await echo.any({ b: [2], a: 1 }, undefined)]).toEqual(
      [1, 1],
    )
    expect([await echo.any(7), await echo.any('7'), await echo.any(7n)]).toEqual([2, 2, 2])
  })

  test('values cannot run across the separators of a template', async () => {
    const echo = (await boot()).get(Echo)
    const text = fc.string({ unit: fc.constantFrom('_', ':', '%', '5F', 'a'), maxLength: 3 })
    const property = fc.asyncProperty(text, text, async (a, b) => {
      expect(await echo.joined(a, b)).toEqual([a, b])
    })
    await fc.assert(property, { seed: 6, numRuns: 1000 })
    await echo.picked({ id: 1 }, 2, 3)
    expect(await echo.picked({ id: 1 }, 2, 4)).toEqual([1, [2, 4]])
  })

  test('an argument that cannot be told from another is refused', async () => {
    class Secret {
      #id = 1
      id() {
        return this.#id
      }
    }
    const circular: unknown[] = []
    circular.push(circular)
    const echo = (await boot()).get(Echo)
    for (const argument of [new Secret(), { run() {} }, circular, new WeakMap()]) {
      await expect(echo.any(argument)).rejects.toMatchObject(
        coded('TENON_CACHE_INVALID_KEY', 'Echo.any'),
      )
    }
    await expect(echo.picked({ ID: 1 })).rejects.toThrow(/#\{0.id\} finds no property "id"/)
  })
})

describe('a mistake stops the boot', () => {
  function service(...decorators: any[]) {
    class Service {
      async find(userId: number, page: number) {
        return [userId, page]
      }
    }
    for (const decorate of decorators) decorate(Service.prototype, 'find', {})
    return Service
  }

  test.each([
    [
      [Cacheable({ key: '#{userid}' })],
      /INVALID_TEMPLATE.*@Cacheable on Service.find.*Did you mean "userId"/,
    ],
    [
      [CacheEvict({ prefix: 'a', key: '#{user.id}' })],
      /INVALID_TEMPLATE.*"user", which is no parameter/,
    ],
    [[Cacheable({ key: 'userId' })], /names no parameter/],
    [[Cacheable({ key: '${userId}' })], /not written as #\{name\}/],
    [[Cacheable({ key: '#{userId}#{page}' })], /run together/],
    [[Cacheable({ store: 'memroy' })], /UNKNOWN_STORE: @Cacheable on Service.find[^]*"memory"/],
    [[Cacheable({ store: 'redis' })], /tenon add redis/],
    [[Cacheable({ ttl: 60 as any })], /INVALID_DECORATOR[^]*ttl must be a duration/],
    [[CachePut({} as any)], /prefix is required/],
    [[CacheAhead({ ttl: '1m', ahead: '1m' })], /refresh on every call/],
    [[CacheEvict({ prefix: 'a', all: true, key: 'b' })], /both "all" and "key"/],
    [[Cacheable({ prefix: 'a' }), FailCache({ prefix: 'a' })], /same entries/],
  ])('case %#', async (decorators, message) => {
    await expect(boot({ services: [service(...decorators)] })).rejects.toThrow(message)
  })

  test('two classes with one name and no prefix', async () => {
    const services = [service(Cacheable()), service(Cacheable())]
    await expect(boot({ services })).rejects.toThrow(/another class of that name/)
  })
})
