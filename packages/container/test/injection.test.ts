import { EventEmitter } from 'node:events'
import { Container, Inject, Injectable, markAbstract, token, Value } from '@tenonjs/container'
import { Config } from '@tenonjs/contracts'
import { describe, expect, test } from 'vitest'
import { failure } from './failure.js'

class Clock {}
abstract class Metrics {}
markAbstract(Metrics)
const Name = token<string>('Name')

function configured(values: Record<string, unknown> = {}) {
  const config = { get: (path: string) => values[path] } as Config
  return new Container().instance(Config, config).instance(Name, 'Ada')
}

describe('constructors and properties', () => {
  test('by type, by token and from config', () => {
    @Injectable()
    class Service {
      @Inject() byType!: Clock
      @Inject(() => Name) byToken!: string
      @Value('flag') flag!: boolean
      @Value('unset', 5) fallback!: number
      @Inject({ required: false }) metrics: Metrics = 'kept'
      constructor(
        readonly clock: Clock,
        @Inject(Name) readonly name: string,
        @Inject(Metrics, { required: false }) readonly absent: Metrics,
        @Value('unset') readonly port = 80,
        readonly label = 'default',
        @Inject('unbound') readonly spare = 'spare',
      ) {}
    }
    const container = configured({ flag: false })
    const service = container.get(Service)
    expect(service).toEqual({
      byType: expect.any(Clock),
      byToken: 'Ada',
      flag: false,
      fallback: 5,
      metrics: 'kept',
      clock: expect.any(Clock),
      name: 'Ada',
      absent: undefined,
      port: 80,
      label: 'default',
      spare: 'spare',
    })
  })

  test('static inject needs no decorator', () => {
    class Service {
      static inject = [
        Clock,
        () => Name,
        { token: Metrics, required: false },
        { config: 'a', default: 1 },
      ]
      args: unknown[]
      constructor(...args: unknown[]) {
        this.args = args
      }
    }
    expect(configured().get(Service).args).toEqual([expect.any(Clock), 'Ada', undefined, 1])
  })

  test('a default value stands in for a class that cannot be autowired', () => {
    class Retry {
      constructor(readonly times: number) {}
    }
    @Injectable()
    class Service {
      constructor(
        readonly retry: Retry = new Retry(3),
        readonly clock: Clock = 'unused',
      ) {}
    }
    expect(new Container().get(Service)).toEqual({ retry: { times: 3 }, clock: expect.any(Clock) })
  })

  test('a lazy dependency is built on first use, and breaks a cycle', () => {
    let built = 0
    class Egg {
      static inject = [{ token: () => Hen, lazy: true }]
      constructor(readonly hen: Hen) {}
    }
    class Hen {
      static inject = [Egg]
      #number = ++built
      constructor(readonly egg: Egg) {}
      number() {
        return this.#number
      }
    }
    const container = new Container().bind(Hen)
    container.validate()
    const egg = container.get(Egg)
    expect(egg.hen).toBeInstanceOf(Hen)
    expect(built).toBe(0)
    expect([egg.hen.number(), egg.hen.number()]).toEqual([1, 1])
    expect(egg.hen.egg).toBe(egg)
  })
})

describe('inheritance', () => {
  @Injectable()
  class Parent {
    @Inject(Name) name!: string
    constructor(@Inject(Metrics, { required: false }) readonly first?: unknown) {}
  }

  test('a child with no constructor takes what its parent does', () => {
    class Child extends Parent {}
    expect(configured().instance(Metrics, 'metrics').get(Child)).toEqual({
      name: 'Ada',
      first: 'metrics',
    })
  })

  test("a child's own parameter is required, though its parent's is optional", () => {
    @Injectable()
    class Child extends Parent {
      constructor(metrics: Metrics) {
        super(metrics)
      }
    }
    expect(failure(() => configured().get(Child)).message).toContain('Nothing is bound to Metrics')
  })

  test("a child's own constructor never gets its parent's list", () => {
    class Base {
      static inject = [Clock]
    }
    class Child extends Base {
      constructor(readonly other: unknown) {
        super()
      }
    }
    expect(failure(() => new Container().get(Child)).code).toBe('TENON_MISSING_METADATA')
  })

  test('a class may extend one of the platform', () => {
    class Bus extends EventEmitter {}
    class Table extends Map {}
    class Target extends EventTarget {}
    for (const target of [Bus, Table, Target])
      expect(new Container().get<object>(target)).toBeInstanceOf(target)
  })
})

describe('make and call', () => {
  @Injectable()
  class Report {
    constructor(
      readonly clock: Clock,
      readonly title: string,
      readonly pages = 1,
    ) {}

    @Inject()
    render(format: string, clock: Clock, @Inject(Name) name: string, copies = 2) {
      return [this.title, format, clock, name, copies]
    }
  }

  test('make gives a fresh instance, with shared dependencies', () => {
    const container = configured()
    const report = container.make(Report, { pages: 3, title: 'Q1' })
    expect(report).toEqual({ clock: expect.any(Clock), title: 'Q1', pages: 3 })
    expect(report.clock).toBe(container.get(Clock))
    expect(container.make(Clock)).not.toBe(container.get(Clock))
    expect(container.has(Report)).toBe(true)
    expect(container.problems()).toEqual([])
  })

  test('make refuses a misspelt name, a missing argument and a value', () => {
    const container = configured()
    expect(failure(() => container.make(Report, { titel: 'Q1' })).message).toContain(
      'Did you mean "title"?',
    )
    expect(failure(() => container.make(Report)).message).toContain('parameter 2 "title" (String)')
    expect(failure(() => container.make(Name)).code).toBe('TENON_CANNOT_MAKE')
  })

  test("in a class's own factory, make builds the class", async () => {
    const container = configured().singleton(Report, async (c) => {
      await Promise.resolve()
      return c.make(Report, { title: 'Q1' })
    })
    expect((await container.getAsync(Report)).title).toBe('Q1')
    container.bind('loop', (c) => c.make('loop'))
    expect(failure(() => container.get('loop')).code).toBe('TENON_CIRCULAR_DEPENDENCY')
  })

  test('call fills parameters by name, by type and by token', () => {
    const container = configured()
    const report = new Report(new Clock(), 'Q1')
    expect(container.call(report, 'render', { format: 'pdf' })).toEqual([
      'Q1',
      'pdf',
      expect.any(Clock),
      'Ada',
      2,
    ])
    expect(failure(() => container.call(report, 'render')).summary).toBe(
      'cannot call Report.render',
    )
    expect(failure(() => container.call(report, 'nope' as never)).code).toBe('TENON_UNKNOWN_METHOD')
  })

  test('static injectMethods is inherited with its method, and plain objects can be called', () => {
    class Base {
      static injectMethods = { boot: [Name] }
      boot(name: string) {
        return name
      }
    }
    class Child extends Base {}
    expect(configured().call(new Child(), 'boot')).toBe('Ada')
    expect(configured().call({ twice: (n: number) => n * 2 }, 'twice', { n: 2 })).toBe(4)
  })

  test('parameters describes a method, and its resolvers follow the bindings', () => {
    const container = configured()
    const plans = container.parameters(Report, 'render')
    expect(plans).toMatchObject([
      { index: 0, name: 'format', type: String, explicit: false, hasDefault: false },
      { index: 1, name: 'clock', type: Clock, explicit: false },
      { index: 2, name: 'name', explicit: true },
      { index: 3, name: 'copies', hasDefault: true },
    ])
    expect([plans[2]!.resolve(), plans[2]!.resolve()]).toEqual(['Ada', 'Ada'])
    container.instance(Name, 'Bob')
    expect(plans[2]!.resolve()).toBe('Bob')
    expect(container.parameters(Report, 'nope')).toEqual([])
  })
})
