import { Aspect, Container, createAnnotation, Inject, Injectable } from '@tenonjs/container'
import type { AspectOptions, JoinPoint, WrappedMethod } from '@tenonjs/container'
import { Config, TenonError } from '@tenonjs/contracts'
import { describe, expect, test } from 'vitest'
import { failure } from './failure.js'

const Audited = createAnnotation<string>('Audited')
class Clock {}

class Base {
  @Audited('inherited')
  describe() {
    return 'base'
  }
}

@Injectable()
class UserService extends Base {
  #prefix = 'user'
  @Audited('own')
  find(id: number, _options = {}) {
    return `${this.#prefix} ${id}`
  }
  findTwo() {
    return [this.find(1), this.find(2)]
  }
  @Inject()
  stamp(clock: Clock) {
    return clock
  }
}

function aspect(options: AspectOptions, process: (joinPoint: JoinPoint) => unknown) {
  return class Inline {
    static aspect = options
    process(joinPoint: JoinPoint) {
      return process(joinPoint)
    }
  }
}

function traced(options: AspectOptions) {
  const calls: string[] = []
  const trace = aspect(options, (point) => (calls.push(point.methodName), point.proceed()))
  return { calls, container: new Container().addAspect(trace) }
}

describe('matching', () => {
  test.each([
    [{ classes: [UserService] }, ['findTwo', 'find', 'find', 'describe']],
    [{ classes: [Base] }, ['findTwo', 'find', 'find', 'describe']],
    [{ classes: ['UserService.find'] }, ['find', 'find']],
    [{ classes: ['*Service.*Two', 'User*.desc*'] }, ['findTwo', 'describe']],
    [{ classes: ['*'] }, ['findTwo', 'find', 'find', 'describe']],
    [{ classes: ['User'] }, []],
    [{ annotations: [Audited] }, ['find', 'find', 'describe']],
  ])('%j', (options, expected) => {
    const { calls, container } = traced(options)
    const users = container.get(UserService)
    expect([users.findTwo(), users.describe()]).toEqual([['user 1', 'user 2'], 'base'])
    expect(calls).toEqual(expected)
  })

  test("a method's annotation beats its class's", () => {
    @Audited('class')
    class Parent {
      plain() {}
      @Audited('method') marked() {}
    }
    class Child extends Parent {}
    const reader = aspect({ annotations: [Audited] }, (point) => point.annotation(Audited))
    const child = new Container().addAspect(reader).get(Child)
    expect([child.plain(), child.marked()]).toEqual(['class', 'method'])
  })

  test('the class, its other methods and other containers are untouched', () => {
    const { calls, container } = traced({ classes: ['UserService.find'] })
    const users = container.get(UserService)
    expect(users).toBeInstanceOf(UserService)
    expect(users.constructor).toBe(UserService)
    expect(Reflect.get(users, 'findTwo')).toBe(Reflect.get(UserService.prototype, 'findTwo'))
    expect(Object.getPrototypeOf(container.get(Clock))).toBe(Clock.prototype)
    new UserService().find(1)
    new Container().get(UserService).find(1)
    expect(calls).toEqual([])
  })

  test("make and warm transients are wrapped; a factory's own new is not", () => {
    const { calls, container } = traced({ classes: [UserService] })
    container
      .bind(UserService)
      .bind('made', (c) => c.make(UserService))
      .bind('new', () => new UserService())
    container.get<UserService>('new').find(1)
    expect(calls).toEqual([])
    for (const key of [UserService, UserService, UserService, 'made'])
      container.get<UserService>(key).find(1)
    expect(calls).toHaveLength(4)
  })

  test('method injection sees through the wrapper', () => {
    const { calls, container } = traced({ classes: [UserService] })
    const users = container.get(UserService)
    expect(container.call(users, 'stamp')).toBe(container.get(Clock))
    expect(calls).toEqual(['stamp'])
    expect(container.parameters(users.constructor as never, 'stamp')).toMatchObject([
      { name: 'clock', type: Clock },
    ])
  })
})

describe('join points', () => {
  const find = { classes: ['UserService.find'] }

  test('describe the call', () => {
    const points: JoinPoint[] = []
    const users = new Container()
      .addAspect(aspect(find, (point) => points.push(point)))
      .get(UserService)
    users.find(7)
    users.find(8)
    const [{ className, methodName, parameterNames, args, instance, target, method }] = points as [
      JoinPoint,
    ]
    expect([className, methodName, parameterNames, args]).toEqual([
      'UserService',
      'find',
      ['id', '_options'],
      [7],
    ])
    expect(instance).toBe(users)
    expect(target).toBe(UserService)
    expect(method).toBe(points[1]!.method)
    expect(points[0]!.annotations(Audited)).toEqual(['own'])
  })

  test('the highest priority is outermost, then the first added', () => {
    const container = new Container()
    for (const [name, priority] of [
      ['b', 0],
      ['a', 5],
      ['c', 0],
    ] as const) {
      container.addAspect(
        aspect({ ...find, priority }, (point) => `${name}(${point.proceed() as string})`),
      )
    }
    expect(container.get(UserService).find(1)).toBe('a(b(c(user 1)))')
  })

  test('proceed may be called twice, and later', async () => {
    const retry = aspect({ ...find, priority: 1 }, async (point) => [
      point.proceed(),
      await Promise.resolve().then(() => point.proceed()),
    ])
    const increment = aspect(
      find,
      (point) => ((point.args[0] = Number(point.args[0]) + 1), point.proceed()),
    )
    const users = new Container().addAspect(retry).addAspect(increment).get(UserService)
    expect(await Promise.resolve(users.find(1))).toEqual(['user 2', 'user 2'])
  })
})

describe('wiring', () => {
  test('an aspect is injected, prepared and listed, and may need what it wraps', async () => {
    @Aspect({ classes: ['UserService.find'], priority: 2 })
    class Audit {
      constructor(
        readonly users: UserService,
        @Inject('log') readonly log: string,
      ) {}
      process() {
        return this.log
      }
    }
    const container = new Container().addAspect(Audit).addAspect(Audit)
    for (const problems of [container.problems(), container.problems([UserService])]) {
      expect(problems).toMatchObject([
        { message: expect.stringContaining('Audit → parameter 2 "log"') },
      ])
    }
    await container.singleton('log', () => Promise.resolve('ready')).prepare([UserService])
    expect(container.get(UserService).find(1)).toBe('ready')
    expect(container.aspects()).toEqual([
      {
        name: 'Audit',
        priority: 2,
        classes: ['UserService.find'],
        annotations: [],
        methods: ['UserService.find'],
      },
    ])
  })

  test('checkMethod and unreachable annotations are problems', () => {
    class Checked extends aspect({ annotations: [Audited] }, () => {}) {
      static checkMethod(method: WrappedMethod, config?: { get(path: string): unknown }) {
        return [new TenonError('TENON_TEST', `${method.methodName} ${config?.get('a') as string}`)]
      }
    }
    class Misplaced {
      @Audited('field') run = () => {}
    }
    const container = new Container()
      .addAspect(Checked)
      .instance(Config, { get: () => 'set' } as never)
    const problems = container.problems([UserService, UserService, Misplaced])
    expect(problems.map(({ summary }) => summary)).toEqual([
      'find set',
      'describe set',
      '@Audited does nothing on Misplaced.run',
    ])
  })

  test.each([
    [{}, 'is a class'],
    [Clock, 'names no class'],
    [aspect({ class: [Clock] } as never, () => {}), 'Did you mean "classes"'],
    [aspect({ classes: [undefined as never] }, () => {}), 'classes.0 must be'],
    [Object.assign(class {}, { aspect: { classes: ['*'] } }), 'no process method'],
  ])('refuses the aspect %#', (candidate, text) => {
    expect(failure(() => new Container().addAspect(candidate as never)).message).toContain(text)
  })
})
