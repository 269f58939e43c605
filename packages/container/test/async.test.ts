import { Container } from '@tenonjs/container'
import { Context } from '@tenonjs/context'
import { describe, expect, test, vi } from 'vitest'
import { failure, gate } from './failure.js'

class Repository {
  static inject = ['db']
  constructor(readonly db: unknown) {}
}

describe('async factories', () => {
  test('20 callers share one build, and a failure is tried again', async () => {
    let calls = 0
    const container = new Container().singleton('db', async () => {
      if (++calls === 1) throw new Error('refused')
      return {}
    })
    const twenty = () => Array.from({ length: 20 }, () => container.getAsync(Repository))
    const failed = await Promise.allSettled(twenty())
    expect(failed).toMatchObject(Array(20).fill({ reason: { cause: { message: 'refused' } } }))
    expect(new Set(await Promise.all(twenty())).size).toBe(1)
    expect(calls).toBe(2)
  })

  test('get says to use getAsync, and a promise that it started is not wasted', async () => {
    let calls = 0
    const container = new Container().singleton('db', () => Promise.resolve(++calls))
    container.bind('broken', () => Promise.reject(new Error('nobody waits')))
    for (const key of [Repository, Repository, 'broken']) {
      expect(failure(() => container.get(key)).message).toMatch(/ASYNC_DEPENDENCY[^]*getAsync/)
    }
    expect((await container.getAsync(Repository)).db).toBe(1)
    expect(container.get('db')).toBe(1)
  })

  test('get during getAsync gives the same instance', async () => {
    const container = new Container().instance('db', 1)
    const later = container.getAsync(Repository)
    await Promise.resolve()
    await Promise.resolve()
    expect(container.get(Repository)).toBe(await later)
  })

  test('a promise that is bound as a value arrives as it is', async () => {
    const promise = Promise.resolve(1)
    expect((await new Container().instance('db', promise).getAsync(Repository)).db).toBe(promise)
  })

  test('what a factory lists under inject is ready for it', async () => {
    const container = new Container().singleton('db', async () => 'ready')
    container.define({ provide: 'users', useFactory: (c) => [c.get('db')], inject: ['db'] })
    expect(await container.getAsync('users')).toEqual(['ready'])
  })

  test("a singleton keeps no request's scope; a scoped service keeps its own", async () => {
    const container = new Container({ scopes: Context })
    const scope = async () => (await Promise.resolve(), [Context.current()])
    container
      .singleton('async', scope)
      .scoped('scoped', scope)
      .singleton('sync', () => [Context.current()])
    await Context.run(async () => {
      expect([await container.getAsync('async'), container.get('sync')]).toEqual([
        [undefined],
        [undefined],
      ])
      const [a, b] = await Promise.all([1, 2].map(() => container.getAsync<unknown[]>('scoped')))
      expect(a).toBe(b)
      expect(a![0]).toBe(Context.current())
    })
  })

  test.each([[['a']], [['a', 'b']]])(
    'factories that wait for each other fail, from %j',
    async (keys) => {
      const container = new Container()
      container.singleton('a', async (c) => (await Promise.resolve(), c.getAsync('b')))
      container.singleton('b', async (c) => (await Promise.resolve(), c.getAsync('a')))
      const results = await Promise.allSettled(keys.map((key) => container.getAsync(key)))
      const reason = { message: expect.stringMatching(/CIRCULAR[^]*(a → b → a|b → a → b)\n/) }
      expect(results).toMatchObject(keys.map(() => ({ reason })))
    },
  )

  test('a diamond of parallel waits is no cycle', async () => {
    const container = new Container().singleton('db', async () => ({}))
    for (const key of ['a', 'b']) container.singleton(key, async (c) => c.getAsync('db'))
    container.singleton('top', async (c) => Promise.all([c.getAsync('a'), c.getAsync('b')]))
    expect(new Set(await container.getAsync<unknown[]>('top')).size).toBe(1)
  })

  test('binding again while a build is underway wins', async () => {
    const [started, finish] = [gate(), gate()]
    const container = new Container().singleton(
      'db',
      async () => (started.open(), await finish.opened, 'old'),
    )
    const old = container.getAsync('db')
    await started.opened
    container.instance('db', 'new')
    finish.open()
    expect([await old, container.get('db')]).toEqual(['old', 'new'])
  })
})

describe('prepare', () => {
  test('with no roots, builds only the async singletons', async () => {
    const container = new Container().singleton('db', async () => 1).singleton(Repository)
    await container.prepare()
    expect([container.isResolved('db'), container.isResolved(Repository)]).toEqual([true, false])
  })

  test('reaches through methods, transients and proxies, and leaves lazy services alone', async () => {
    class Heavy {
      static inject = ['search']
    }
    class Controller {
      static inject = [Repository, { token: Heavy, lazy: true }]
      static injectMethods = { show: ['skipped', 'job'] }
      show() {}
    }
    const container = new Container().scoped(Repository).singleton('search', async () => 1)
    container.define({ provide: 'job', useFactory: () => 1, inject: ['queue'], scope: 'transient' })
    for (const key of ['db', 'queue', 'skipped'])
      container.singleton(key, () => Promise.resolve(key))
    await container.prepare([Controller, { target: Controller, method: 'show', skip: [0] }])
    const resolved = [Controller, 'db', 'queue', 'search', Heavy, 'skipped'].filter((key) =>
      container.isResolved(key),
    )
    expect(resolved).toEqual([Controller, 'db', 'queue', 'search'])
  })
})

describe('deferred tokens', () => {
  test('count as bound, and load once on first use', () => {
    const container = new Container()
    const load = vi.fn(() => void container.instance('db', 1).instance('other', 2))
    container.defer(['db', 'other'], load).validate([Repository])
    expect([container.has('db'), load.mock.calls.length]).toEqual([true, 0])
    expect([container.get(Repository).db, container.get('other'), load.mock.calls.length]).toEqual([
      1, 2, 1,
    ])
  })

  test('get needs the token bound before the first await', async () => {
    const container = new Container()
    container.defer(['early'], async () => {
      container.instance('early', 1)
      await Promise.resolve()
    })
    container.defer(
      ['late'],
      async () => (await Promise.resolve(), void container.instance('late', 2)),
    )
    container.defer(['broken'], () => Promise.reject(new Error('nobody waits')))
    expect(container.get('early')).toBe(1)
    for (const key of ['late', 'broken'])
      expect(failure(() => container.get(key)).message).toContain('getAsync')
    expect(await container.getAsync('late')).toBe(2)
  })

  test("early callers wait for the whole load, and the loader's own code does not", async () => {
    const log: string[] = []
    const container = new Container()
    container.defer(['db'], async () => {
      container.instance('db', 1)
      await container.getAsync(Repository)
      await new Promise((resolve) => setImmediate(resolve))
      log.push('booted')
    })
    const callers = [Repository, 'db', 'db'].map((key) =>
      container.getAsync(key).then(() => log.push('got')),
    )
    expect(log).toEqual([])
    await Promise.all(callers)
    expect(log).toEqual(['booted', 'got', 'got', 'got'])
  })

  test('a failed load is tried again, even if it had bound the token', async () => {
    let tries = 0
    const container = new Container()
    container.defer(['db'], async () => {
      container.instance('db', ++tries)
      if (tries === 1) throw new Error('boot failed')
    })
    await expect(container.getAsync('db')).rejects.toThrow('boot failed')
    expect(await container.getAsync('db')).toBe(2)
  })

  test('prepare loads what its roots need, and what lies under that', async () => {
    const container = new Container()
    container.defer(['repository'], async () => void container.bind('repository', Repository))
    container.defer(['db'], async () => void container.singleton('db', async () => 1))
    await container.prepare(['repository'])
    expect(container.get('repository')).toEqual({ db: 1 })
  })

  test('a loader that breaks its promise is named', async () => {
    const container = new Container().defer(['db'], () => {})
    await expect(container.prepare([Repository])).rejects.toMatchObject({
      code: 'TENON_DEFERRED_NOT_BOUND',
    })
  })
})
