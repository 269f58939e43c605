import { Container, Inject, Injectable, markAbstract, Value } from '@tenonjs/container'
import { Config, type WiringError } from '@tenonjs/contracts'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { failure } from './failure.js'

abstract class PaymentGateway {}
markAbstract(PaymentGateway)
class Clock {}

@Injectable()
class OrderService {
  constructor(
    readonly clock: Clock,
    readonly payments: PaymentGateway,
  ) {}
}

@Injectable()
class OrderController {
  constructor(readonly orders: OrderService) {}
}

const messages = (problems: Error[]) => problems.map(({ message }) => message)

describe('a mistake reads the same from get, getAsync and problems', () => {
  interface Mailer {
    send(): void
  }
  @Injectable()
  class Erased {
    constructor(readonly mailer: Mailer) {}
  }
  class Circular {
    constructor(@Inject(undefined as never) readonly other: unknown) {}
  }
  class Bare {
    constructor(readonly clock: Clock) {}
  }
  class ShortList {
    static inject = [Clock]
    constructor(
      readonly clock: Clock,
      readonly forgotten: Clock,
    ) {}
  }
  class Unset {
    @Value('mail.host') host!: string
  }
  class Static {
    @Inject() static clock: Clock
  }
  class Hen {
    static inject = [() => Egg]
  }
  class Egg {
    static inject = [Hen]
  }
  const listing = (inject: unknown) => Object.assign(class Listing {}, { inject })

  test.each([
    [
      OrderController,
      'TENON_UNRESOLVED_DEPENDENCY: cannot build OrderController\n' +
        '  OrderController → OrderService → parameter 2 "payments" (PaymentGateway)\n' +
        '  Nothing is bound to PaymentGateway. Bind it in config/autoload/dependencies.ts.',
    ],
    [Erased, /ERASED_TYPE[^]*Erased → parameter 1 "mailer"[^]*interface/],
    [Circular, /UNDEFINED_DEPENDENCY[^]*Circular → parameter 1 "other"[^]*\(\) => X/],
    [Bare, /MISSING_METADATA[^]*Bare → parameter 1 "clock"[^]*emitDecoratorMetadata/],
    [ShortList, /MISSING_METADATA[^]*parameter 2 "forgotten"/],
    [Unset, /MISSING_CONFIG[^]*property "host"[^]*"mail.host" is not set/],
    [Static, /STATIC_INJECTION/],
    [Hen, /CIRCULAR_DEPENDENCY[^]*Hen → Egg → Hen\n/],
    [listing([5]), /INVALID_TOKEN[^]*the number 5/],
    [listing(Clock), /INVALID_TOKEN[^]*must be a list/],
    [undefined as never, /INVALID_TOKEN[^]*undefined/],
    ...[Object, String, Promise, Map, Date, URL].map((type) => [type, /is built in/] as const),
  ] as [any, RegExp | string][])('%s', async (target, expected) => {
    const container = new Container().instance(Config, { get: () => undefined } as never)
    const { message } = failure(() => container.get(target))
    expect(message).toMatch(expected)
    expect(messages(container.problems([target]))).toEqual([message])
    await expect(container.getAsync(target)).rejects.toMatchObject({ message })
  })
})

describe('problems', () => {
  test('are all reported, each once, and nothing is built', () => {
    let built = 0
    class Counted {
      static inject = ['first', OrderService, { token: 'second', lazy: true }]
      number = ++built
    }
    const container = new Container().singleton(OrderController).bind(Counted)
    container.alias('a', 'b').alias('b', 'a').alias('dangling', 'nowhere')
    container.define({ provide: 'made', useFactory: () => ++built, inject: [Counted, 'third'] })
    const { problems } = failure(() => container.validate([OrderService])) as WiringError
    expect(
      problems.map(({ message }) => /bound to (\w+)|a → b → a/.exec(message)![0]).toSorted(),
    ).toEqual([
      'a → b → a',
      ...['PaymentGateway', 'first', 'nowhere', 'second', 'third'].map(
        (name) => `bound to ${name}`,
      ),
    ])
    expect(built).toBe(0)
  })

  test("include a method's parameters, but not those that the caller fills", () => {
    class Controller {
      @Inject() show(_id: number, _payments: PaymentGateway) {}
    }
    const roots = [
      { target: Controller, method: 'show', skip: [0] },
      { target: Controller, method: 'shwo' },
    ]
    expect(messages(new Container().problems(roots))).toEqual([
      expect.stringContaining('Controller.show → parameter 2 "_payments" (PaymentGateway)'),
      expect.stringContaining('has no method "shwo"'),
    ])
  })

  test('include an async service that nothing can wait for', async () => {
    const needing = (...inject: unknown[]) => Object.assign(class Consumer {}, { inject })
    class Controller {
      static injectMethods = { show: ['job'] }
      show() {}
    }
    const container = new Container().scoped('user', async () => ({})).bind('job', async () => ({}))
    container.bind('helper', needing('user'))
    const roots = [needing('user'), needing('helper'), needing({ token: 'job', lazy: true })]
    for (const root of [...roots, { target: Controller, method: 'show' }]) {
      expect(container.problems([root])).toMatchObject([{ code: 'TENON_ASYNC_DEPENDENCY' }])
    }
    const awaitable = needing('job')
    expect(container.problems([awaitable, 'helper'])).toEqual([])
    await container.prepare([awaitable])
    expect(container.get(awaitable)).toBeInstanceOf(awaitable)
  })

  test('a cycle through factories shows when it is run', () => {
    const container = new Container().bind('a', (c) => c.get('b')).singleton('b', (c) => c.get('a'))
    expect(failure(() => container.get('b')).message).toContain('b → a → b')
  })

  test('are found exactly when resolving fails', async () => {
    const scope = fc.constantFrom('singleton', 'scoped', 'transient')
    const graph = fc.array(fc.record({ scope, needs: fc.array(fc.nat(6), { maxLength: 2 }) }), {
      minLength: 5,
      maxLength: 7,
    })
    const property = fc.asyncProperty(graph, async (services) => {
      const container = new Container()
      for (const [index, { scope, needs }] of services.entries()) {
        container.define({
          provide: `${index}`,
          useClass: class {},
          scope,
          inject: needs.map(String),
        })
      }
      const sound = container.problems().length === 0
      const all = container.runInScope(() => services.map((_, index) => container.get(`${index}`)))
      const outcome = await all.then(
        () => 'built',
        (error) => error.code,
      )
      expect(outcome).toMatch(sound ? 'built' : /CIRCULAR|UNRESOLVED/)
    })
    await fc.assert(property, { seed: 1, numRuns: 300 })
  })
})

describe('a chain of 5,000 services', () => {
  function chain(scope: 'singleton' | 'transient', extra: string[] = []) {
    class Link {
      constructor(readonly next: unknown) {}
    }
    const container = new Container().instance('5000', 'end')
    for (let index = 0; index < 5000; index++) {
      container.define({
        provide: `${index}`,
        useClass: Link,
        scope,
        inject: [`${index + 1}`, ...extra],
      })
    }
    return container
  }
  function length(link: any) {
    let count = 0
    for (; link !== 'end'; link = link.next) count++
    return count
  }

  test.each(['singleton', 'transient'] as const)('is checked and built as %s', async (scope) => {
    const container = chain(scope)
    expect(container.problems()).toEqual([])
    for (let round = 0; round < 3; round++) expect(length(container.get('0'))).toBe(5000)
    expect(length(await chain(scope).getAsync('0'))).toBe(5000)
    const prepared = chain(scope)
    await prepared.prepare(['0'])
    expect(prepared.isResolved('0')).toBe(scope === 'singleton')
  })

  test('shows a cycle whole, and keeps other reports short', () => {
    const [cycle, ...others] = chain('singleton').alias('5000', '0').problems()
    expect([cycle!.message.split(' → ').length, others]).toEqual([5002, []])
    const problems = chain('singleton', ['missing']).problems()
    expect(problems).toHaveLength(5000)
    expect(Math.max(...problems.map(({ message }) => message.length))).toBeLessThan(1000)
    expect(chain('singleton', ['0']).problems().length).toBeLessThanOrEqual(100)
  })
})
