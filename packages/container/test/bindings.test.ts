import { ConfigProvider, Container, Injectable, ServiceContainer, token } from '@tenonjs/container'
import { describe, expect, test } from 'vitest'
import { failure } from './failure.js'

class Clock {}
class FakeClock extends Clock {}

describe('bindings', () => {
  test('a key that would do nothing is refused, in the options and in an inject list', () => {
    expect(() => new Container({ scope: {} } as never)).toThrow('Did you mean "scopes"')
    expect(() => new Container({ scopes: {} } as never)).toThrow('such as Context')
    for (const entry of [
      { token: Clock, optional: true },
      { config: 'a', fallback: 1 },
    ]) {
      const container = new Container().define({ provide: 'a', useClass: Clock, inject: [entry] })
      expect(container.problems()[0]?.message).toMatch(/"(optional|fallback)" is not a known key/)
    }
  })

  test('an unbound class is a singleton of its own container', () => {
    const container = new Container()
    expect(container.has(Clock)).toBe(false)
    expect(container.get(Clock)).toBe(container.get(Clock))
    expect(container.has(Clock)).toBe(true)
    expect(new Container().get(Clock)).not.toBe(container.get(Clock))
  })

  test.each([Clock, token<Clock>('clock'), Symbol('clock'), 'clock'])('%s is a token', (key) => {
    const container = new Container().bind(key, FakeClock)
    expect(container.get(key)).toBeInstanceOf(FakeClock)
    expect(container.get(key)).not.toBe(container.get(key))
    container.singleton(key, () => new FakeClock())
    expect(container.get(key)).toBe(container.get(key))
  })

  test.each([undefined, null, false, 0, ''])('%s is a value like any other', (value) => {
    let built = 0
    const container = new Container().instance('a', value).singleton('b', () => (built++, value))
    expect([container.get('a'), container.get('b'), container.get('b')]).toEqual([
      value,
      value,
      value,
    ])
    expect(built).toBe(1)
  })

  test('it resolves itself', () => {
    const container = new Container()
    for (const binding of ConfigProvider().dependencies!) container.define(binding)
    for (const key of [Container, ServiceContainer, 'container']) {
      expect(container.get(key)).toBe(container)
    }
  })

  test('an alias follows its target', () => {
    const container = new Container().alias('b', 'a').alias('a', Clock)
    expect(container.get('b')).toBe(container.get(Clock))
    expect(container.isResolved('b')).toBe(true)
    container.bind(Clock, FakeClock)
    expect(container.get('b')).toBeInstanceOf(FakeClock)
    expect(container.scopeOf('b')).toBe('transient')
  })

  test('a factory class is injected, and a class that merely has create() is no factory', () => {
    @Injectable()
    class StampFactory {
      constructor(readonly clock: Clock) {}
      create(_: ServiceContainer, params: object) {
        return { clock: this.clock, ...params }
      }
    }
    class Users {
      create() {}
    }
    const container = new Container().singleton('stamp', StampFactory).singleton('users', Users)
    expect(container.get('stamp')).toEqual({ clock: container.get(Clock) })
    expect(container.make('stamp', { zone: 'UTC' })).toMatchObject({ zone: 'UTC' })
    expect(container.get('users')).toBeInstanceOf(Users)
    expect(container.singleton(StampFactory).get(StampFactory)).toBeInstanceOf(StampFactory)
  })

  test('a scope comes from the binding, else from the nearest @Injectable', () => {
    @Injectable({ scope: 'transient' })
    class Job {}
    @Injectable()
    class Child extends Job {}
    const container = new Container().define({ provide: 'job', useClass: Job })
    expect([Job, Child, 'job'].map((key) => container.scopeOf(key))).toEqual(
      Array(3).fill('transient'),
    )
    expect(container.singleton(Job).get(Job)).toBe(container.get(Job))
  })

  test('forget, rebound and unbind', () => {
    const container = new Container().singleton('clock', Clock)
    const first = container.get('clock')
    container.forget('clock')
    expect([container.has('clock'), container.isResolved('clock')]).toEqual([true, false])
    const second = container.get('clock')
    expect(second).not.toBe(first)
    expect(container.rebound('clock')).not.toBe(second)
    container.unbind('clock')
    expect(failure(() => container.get('clock')).code).toBe('TENON_UNRESOLVED_DEPENDENCY')
  })

  test('resolvers and warm graphs see later changes', () => {
    class Job {
      static inject = [Clock]
      constructor(readonly clock: Clock) {}
    }
    const container = new Container().bind(Job)
    const job = container.resolver(Job)
    const { clock } = [job(), job(), job()][2]!
    container.forget(Clock)
    expect(job().clock).not.toBe(clock)
    container.bind(Clock, FakeClock)
    expect(job().clock).toBeInstanceOf(FakeClock)
  })

  test.each([0, 1, 2, 3, 4, 7])('a warm transient class still gets its %i arguments', (count) => {
    const numbers = [...Array(count).keys()]
    class Job {
      args: unknown[]
      constructor(...args: unknown[]) {
        this.args = args
      }
    }
    const container = new Container()
    for (const number of numbers) container.instance(`${number}`, number)
    container.define({
      provide: Job,
      useClass: Job,
      scope: 'transient',
      inject: numbers.map(String),
    })
    for (let round = 0; round < 3; round++) expect(container.get(Job).args).toEqual(numbers)
  })

  test.each([
    [null, 'must be an object'],
    [{ useValue: 1 }, 'provide is required'],
    [{ provide: 5, useValue: 1 }, 'the number 5'],
    [{ provide: 'a' }, 'exactly one of'],
    [{ provide: 'a', useClass: undefined }, 'circular import'],
    [{ provide: 'a', useClass: Clock, useValue: 1 }, 'useClass and useValue'],
    [{ provide: 'a', useClas: Clock }, 'Did you mean "useClass"'],
    [{ provide: 'a', useClass: () => 1 }, 'must be a class'],
    [{ provide: 'a', useClass: ServiceContainer }, 'not abstract'],
    [{ provide: 'a', useFactory: Clock }, 'create method'],
    [{ provide: 'a', useClass: Clock, scope: 'request' }, '"scoped"'],
    [{ provide: 'a', useFactory: () => 1, managed: false }, 'scoped useFactory'],
    [{ provide: 'a', useValue: {}, scope: 'scoped' }, '"scope" does nothing with useValue'],
    [{ provide: 'a', useExisting: 'b', inject: [] }, '"inject" does nothing with useExisting'],
  ])('refuses the binding %j', (binding, text) => {
    const error = failure(() => new Container().define(binding as never))
    expect(error.code).toBe('TENON_INVALID_BINDING')
    expect(error.message).toContain(text)
  })

  test('lists what is bound, built or checked', () => {
    class Job {
      static inject = [Clock]
    }
    const container = new Container().bind('job', Job).alias('task', 'job')
    container.validate()
    expect(container.bindings().slice(2)).toMatchObject([
      {
        name: 'job',
        kind: 'class',
        implementation: 'Job',
        scope: 'transient',
        dependencies: [Clock],
      },
      { name: 'task', kind: 'alias', implementation: 'job' },
      { name: 'Clock', kind: 'autowired', scope: 'singleton', resolved: false },
    ])
  })
})

describe('sharing', () => {
  test('lends services until they are unshared or unbound', () => {
    const container = new Container().instance('a', 1).instance('b', 2)
    const [first, second]: any[] = [{}, {}]
    container.share('a', 'b').with(first, second)
    expect([first.a(), second.b()]).toEqual([1, 2])
    expect(container.shared().map(({ name, objects }) => [name, objects.length])).toEqual([
      ['a', 2],
      ['b', 2],
    ])
    const kept = first.a
    container.unshare('a')
    container.unbind('b')
    expect([first.a, second.a, first.b, container.shared()]).toEqual([
      undefined,
      undefined,
      undefined,
      [],
    ])
    expect(failure(kept).code).toBe('TENON_NOT_SHARED')
  })

  test('overwrites nothing, and refuses an unbound token', () => {
    const container = new Container().instance('a', 1)
    const [free, taken] = [{}, { a: 'mine' }]
    expect(failure(() => container.share('a').with(free, taken)).code).toBe('TENON_CANNOT_SHARE')
    expect(['a' in free, taken.a]).toEqual([false, 'mine'])
    expect(failure(() => container.share('b')).code).toBe('TENON_UNRESOLVED_DEPENDENCY')
  })
})

describe('errors while building', () => {
  const boom = new Error('boom')
  const explode = () => {
    throw boom
  }

  test("a singleton's names it and keeps the cause; a transient's passes as it is", () => {
    const container = new Container().singleton('db', explode).bind('user', explode)
    expect(failure(() => container.get('db'))).toMatchObject({
      code: 'TENON_SERVICE_FAILED',
      summary: 'cannot build db',
      cause: boom,
    })
    expect(failure(() => container.get('user'))).toBe(boom)
  })

  test('an error that handles itself supplies the service', async () => {
    class Offline extends Error {
      handle(container: Container) {
        return container.get(FakeClock)
      }
    }
    let tries = 0
    const container = new Container().singleton('async', () => Promise.reject(new Offline()))
    container.singleton('sync', () => {
      tries++
      throw new Offline()
    })
    expect(container.get('sync')).toBe(container.get(FakeClock))
    expect(container.get('sync')).toBe(await container.getAsync('async'))
    expect(tries).toBe(1)
  })

  test('a handler sees errors, and may supply a fallback', () => {
    const seen: unknown[] = []
    const container = new Container().bind('a', explode)
    container.errorHandler((error, key) => void seen.push(error, key))
    expect(failure(() => container.get('a'))).toBe(boom)
    expect(seen).toEqual([boom, 'a'])

    class Handler {
      handle() {
        return 'fallback'
      }
    }
    let built = 0
    class Flaky {
      constructor() {
        if (++built > 3) explode()
      }
    }
    container.errorHandler(Handler).bind(Flaky)
    expect([1, 2, 3, 4].map(() => container.get(Flaky)).at(-1)).toBe('fallback')
  })
})
