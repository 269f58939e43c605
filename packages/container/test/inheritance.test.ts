import { Container, createAnnotation, Inject, Injectable } from '@tenonjs/container'
import { describe, expect, test } from 'vitest'
import { failure } from './failure.js'

class Clock {}
class Calendar extends Clock {}
const Other = createAnnotation('Other')
const named = () => new Container().instance('name', 'Ada').instance('other', 'Bob')

describe('an overriding method', () => {
  class Parent {
    @Inject()
    run(clock: Clock, @Inject('name') name: unknown, count = 1): unknown[] {
      return [clock, name, count]
    }
  }
  class Bare extends Parent {
    override run(time: Clock, who: unknown, count = 2) {
      return [time, who, count]
    }
  }
  class Decorated extends Parent {
    @Other()
    override run(clock: Calendar, name: unknown) {
      return [clock, name]
    }
  }
  class Forwarding extends Bare {
    override run(...args: [Clock, unknown]) {
      return super.run(...args)
    }
  }
  class Own extends Parent {
    override run(clock: Clock, @Inject('other') name: unknown) {
      return [clock, name]
    }
  }

  test.each([
    [Bare, [new Clock(), 'Ada', 2]],
    [Decorated, [new Calendar(), 'Ada']],
    [Forwarding, [new Clock(), 'Ada', 2]],
    [Own, [new Clock(), 'Bob']],
  ])('inherits the injection that it does not state: %s', (Target, expected) => {
    const container = named()
    expect(container.problems([{ target: Target, method: 'run' }])).toEqual([])
    expect(container.call(new Target(), 'run')).toStrictEqual(expected)
  })

  test('has its own names, and the types of its parent', () => {
    expect(named().parameters(Bare, 'run')).toMatchObject([
      { name: 'time', type: Clock, explicit: false },
      { name: 'who', explicit: true },
      { name: 'count', hasDefault: true },
    ])
  })

  test('inherits nothing for a parameter that it annotates or gives another type', () => {
    class Annotated extends Parent {
      override run(clock: Clock, @Other() name: unknown) {
        return [clock, name]
      }
    }
    class Retyped extends Parent {
      @Inject()
      override run(clock: Clock, name: Calendar) {
        return [clock, name]
      }
    }
    expect(named().parameters(Annotated, 'run')[1]).toMatchObject({ explicit: false })
    expect(named().call(new Retyped(), 'run')[1]).toBeInstanceOf(Calendar)
  })

  test("inherits its parent's injectMethods", () => {
    class Base {
      static injectMethods = { boot: ['name'] }
      boot(name: string) {
        return name
      }
    }
    class Child extends Base {
      override boot(name: string) {
        return `${name}!`
      }
    }
    expect(named().call(new Child(), 'boot')).toBe('Ada!')
  })
})

test('a property that is declared again is still injected', () => {
  @Injectable()
  class Parent {
    @Inject('name') name!: string
  }
  class Child extends Parent {
    override name = 'nobody'
  }
  expect(named().get(Child).name).toBe('Ada')
})

describe("other containers' habits", () => {
  function warning() {
    const warnings: string[] = []
    return { warnings, container: new Container({ onWarning: (text) => warnings.push(text) }) }
  }

  test('bind with true is shared, and forget takes a list', () => {
    const container = new Container().bind('a', Clock, true).bind('b', Clock, false)
    const first = container.get('a')
    expect(container.get('a')).toBe(first)
    expect(container.get('b')).not.toBe(container.get('b'))
    container.forget(['a'] as never)
    expect(container.get('a')).not.toBe(first)
  })

  test("a class's name does not find the class, and the error says so", () => {
    const container = new Container().singleton(Clock)
    expect(failure(() => container.get('Clock')).message).toContain('give the class itself')
  })

  test('a factory that expects services as arguments, or is bound as a class, is warned of', () => {
    class ClockFactory {
      __invoke() {}
    }
    const { container, warnings } = warning()
    container
      .instance('potions', [])
      .bind('magic', (potions) => potions)
      .define({ provide: 'nest', useFactory: async (myClock) => myClock, inject: [Clock] })
      .singleton(Clock, ClockFactory)
      .define({ provide: 'fine', useFactory: (services) => services.get(Clock), inject: [Clock] })
      .bind('also fine', (app) => app)
      .singleton(ClockFactory)
    container.problems()
    expect(warnings).toEqual([
      expect.stringContaining('factory of magic gets the container as "potions"'),
      expect.stringContaining('factory of nest gets the container as "myClock"'),
      expect.stringContaining('Clock is bound to an instance of ClockFactory'),
    ])
  })

  test('make of a bound singleton is warned of, unless it is clearly meant', () => {
    const { container, warnings } = warning()
    container.singleton(Clock, (c) => c.make(Clock)).get(Clock)
    container.make(Clock, {})
    container.make(Calendar)
    expect(warnings).toEqual([])
    expect(container.make(Clock)).not.toBe(container.get(Clock))
    expect(warnings).toEqual([expect.stringContaining('Use get(Clock) for the shared one')])
  })
})
