import { setTimeout as sleep } from 'node:timers/promises'
import { Inject } from '@tenonjs/container'
import { EventDispatcher, Server } from '@tenonjs/contracts'
import { Config, ServiceProvider } from '@tenonjs/core'
import { Listener } from '@tenonjs/events'
import { describe, expect, test } from 'vitest'
import { boot } from './support.js'

const withProviders = (providers, more = {}) => boot({}, { config: { providers, ...more } })

function tracing(name, trace, members = {}) {
  const Provider = class extends ServiceProvider {
    async register() {
      await sleep(1)
      trace.push(`register ${name}`)
    }
    async boot() {
      await sleep(1)
      trace.push(`boot ${name}`)
    }
  }
  Object.assign(Provider.prototype, members)
  return Object.defineProperty(Provider, 'name', { value: name })
}

class Ordered {
  heard: string[] = []
}

describe('the lifecycle', () => {
  test('runs in order from register() to disposal', async () => {
    const trace = []
    const service = (name, needs?) => ({
      provide: name,
      useFactory: async (container) => {
        if (needs) await container.getAsync(needs)
        return { dispose: () => trace.push(`dispose ${name}`) }
      },
    })
    const server = {
      start: async () => (trace.push('listen'), []),
      stop: async () => trace.push('drain'),
    }
    const events = ['BootApplication', 'BeforeServerStart', 'ServerStarted', 'BeforeShutdown']
    const app = await boot(
      {},
      {
        configProviders: [() => ({ providers: [tracing('component', trace)] })],
        config: {
          providers: [tracing('app', trace)],
          listeners: [{ event: events, handle: (event) => trace.push(event.constructor.name) }],
          dependencies: [
            service('repo', 'db'),
            service('db'),
            { provide: Server, useFactory: () => server },
          ],
        },
      },
    )
    expect(app.container.get('repo')).toHaveProperty('dispose')
    await app.start()
    await Promise.all([app.close(), app.close()])
    expect(trace).toEqual([
      'register component',
      'register app',
      'boot component',
      'boot app',
      'BootApplication',
      'BeforeServerStart',
      'listen',
      'ServerStarted',
      'BeforeShutdown',
      'drain',
      'dispose repo',
      'dispose db',
    ])
    await expect(app.start()).rejects.toThrow(/TENON_APP_CLOSED/)
  })

  test('a failed boot names the provider and disposes what was built', async () => {
    let disposed = false
    class Broken extends ServiceProvider {
      boot() {
        this.container.get('db')
        throw new Error('no licence')
      }
    }
    const dependencies = [
      { provide: 'db', useFactory: () => ({ dispose: () => (disposed = true) }) },
    ]
    await expect(withProviders([Broken], { dependencies })).rejects.toThrow(
      /Broken\.boot\(\) failed\n {2}no licence/,
    )
    expect(disposed).toBe(true)
  })

  test('a hook that hangs stops the boot at the limit', async () => {
    class Stuck {
      register() {
        return new Promise(() => {})
      }
    }
    await expect(withProviders([Stuck], { lifecycle: { timeout: '20ms' } })).rejects.toThrow(
      /Stuck\.register[^]*within 20ms/,
    )
  })

  test('close() disposes services even if a listener throws', async () => {
    let disposed = false
    const app = await withProviders([], {
      listeners: [{ event: 'BeforeShutdown', handle: () => Promise.reject(new Error('late')) }],
      dependencies: [
        { provide: 'db', useFactory: async () => ({ dispose: () => (disposed = true) }) },
      ],
    })
    await expect(app.close()).rejects.toThrow(/late/)
    expect(disposed).toBe(true)
  })

  test('start() with no server says what to install', async () => {
    await expect((await boot()).start()).rejects.toThrow(/tenon add http-server/)
  })
})

describe('a provider', () => {
  test('binds and listens through its properties, and has boot() injected', async () => {
    class Job {}
    class Mail {
      handle(event) {
        event.heard.push('listen')
      }
    }
    class Audit {
      subscribe(events) {
        events.listen(Ordered, (event) => event.heard.push('subscribe'))
      }
    }
    class Stats {
      @Listener(Ordered, { priority: 1 }) count(event) {
        event.heard.push('method')
      }
    }
    let injected
    class Provider extends ServiceProvider {
      bindings = [['job', Job]]
      singletons = new Map([['shared', Job]])
      listen = [[Ordered, [Mail]]]
      subscribe = [Audit, Stats]
      @Inject() boot(config: Config) {
        injected = config
      }
    }
    const { container, config } = await withProviders([Provider])
    expect(container.get('job')).not.toBe(container.get('job'))
    expect(container.get('shared')).toBe(container.get('shared'))
    expect(injected).toBe(config)
    expect((await container.get(EventDispatcher).dispatch(new Ordered())).heard).toEqual([
      'method',
      'listen',
      'subscribe',
    ])
  })

  test('registers once unless forced, and boots at once after boot', async () => {
    const trace = []
    const [Early, Late] = [tracing('Early', trace), tracing('Late', trace)]
    const app = await withProviders([Early, Early])
    await app.register(Early)
    expect([app.isRegistered(Early), app.isRegistered('Early'), app.isRegistered(Late)]).toEqual([
      true,
      true,
      false,
    ])
    await Promise.race([app.register(Late), app.register(Late)])
    expect(trace).toEqual(['register Early', 'boot Early', 'register Late', 'boot Late'])
    await app.register(Early, { force: true })
    expect(trace.slice(4)).toEqual(['register Early', 'boot Early'])
  })

  test('can register another while it registers', async () => {
    const trace = []
    const Inner = tracing('Inner', trace)
    await withProviders([
      tracing('Outer', trace, {
        register(this: any) {
          return this.app.register(Inner)
        },
      }),
    ])
    expect(trace).toEqual(['register Inner', 'boot Outer', 'boot Inner'])
  })

  test("cannot displace the app's binding from a component, nor an override from the app", async () => {
    const binds = (value) =>
      class extends ServiceProvider {
        async register() {
          await sleep(1)
          this.container.instance('a', value).instance('b', value)
        }
      }
    const { container } = await boot(
      { 'config/autoload/dependencies.js': `export default [{ provide: 'a', useValue: 'file' }]` },
      { configProviders: [() => ({ providers: [binds('component')] })] },
    )
    expect([container.get('a'), container.get('b')]).toEqual(['file', 'component'])
    const overridden = await withProviders([binds('app')], {
      dependencies: [{ provide: 'a', useValue: 'test' }],
    })
    expect(overridden.container.get('a')).toBe('test')
    expect(overridden.container.instance('a', 'later').get('a')).toBe('later')
  })

  test('with a wrong member is refused by name', async () => {
    class Odd {
      singletons = { a: Object }
    }
    await expect(withProviders([Odd])).rejects.toThrow(
      /Odd is not a valid service provider\n {2}singletons must be a Map or a list of pairs/,
    )
  })
})

describe('a deferred provider', () => {
  test('loads when one of its tokens is first resolved, and counts as bound before', async () => {
    const trace = []
    class Reports extends ServiceProvider {
      provides = ['pdf', 'csv']
      register() {
        trace.push('register')
        this.container.instance('pdf', 'PDF').instance('csv', 'CSV')
      }
      boot() {
        trace.push(`boot ${this.container.get<string>('csv')}`)
      }
    }
    class Exporter {
      static inject = ['pdf']
      constructor(readonly pdf) {}
    }
    const app = await withProviders([Reports], {
      dependencies: [{ provide: Exporter, useClass: Exporter }],
    })
    expect([trace, app.providers().at(-1)]).toEqual([
      [],
      { name: 'Reports', state: 'deferred', provides: ['pdf', 'csv'], when: [] },
    ])
    expect([app.container.get(Exporter).pdf, app.container.get('csv')]).toEqual(['PDF', 'CSV'])
    expect([trace, app.providers().at(-1)!.state]).toEqual([['register', 'boot CSV'], 'booted'])
  })

  test('that is async loads once for concurrent callers, and again after a failure', async () => {
    let attempts = 0
    class Flaky extends ServiceProvider {
      provides = ['api']
      async register() {
        await sleep(1)
        if (++attempts === 1) throw new Error('down')
        this.container.instance('api', attempts)
      }
    }
    const { container } = await withProviders([Flaky], { logger: { level: 'silent' } })
    await expect(container.getAsync('api')).rejects.toThrow(/down/)
    expect(await Promise.all([1, 2, 3].map(() => container.getAsync('api')))).toEqual([2, 2, 2])
  })

  test('loads when one of its events fires, and its listeners hear that event', async () => {
    const trace = []
    class Mail {
      handle(event) {
        event.heard.push('mail')
      }
    }
    const app = await withProviders([
      tracing('Lazy', trace, { when: [Ordered], listen: [[Ordered, [Mail]]] }),
    ])
    expect(trace).toEqual([])
    const events = app.container.get(EventDispatcher)
    const dispatched = await Promise.all([1, 2].map(() => events.dispatch(new Ordered())))
    expect(dispatched.map(({ heard }) => heard)).toEqual([['mail'], ['mail']])
    expect(trace).toEqual(['register Lazy', 'boot Lazy'])
  })
})

test('every wiring mistake is reported at once, before any boot()', async () => {
  const needing = (name, more = {}) => {
    const target = class {
      static inject = [`missing ${name}`]
      handle() {}
    }
    return Object.assign(Object.defineProperty(target, 'name', { value: name }), more)
  }
  let booted = false
  class Deaf {}
  class Provider {
    static injectMethods = { boot: ['missing Boot'] }
    boot(_service) {
      booted = true
    }
  }
  const error = await withProviders([Provider], {
    dependencies: [{ provide: 'service', useClass: needing('Service') }],
    listeners: [needing('Hearer', { listen: [Ordered] }), Deaf],
    commands: [needing('Task', { command: { name: 'task' } }), { name: 'task', handle() {} }],
  }).catch((thrown) => thrown)
  for (const name of ['Service', 'Hearer', 'Task', 'Boot'])
    expect(error.message).toContain(`Nothing is bound to missing ${name}`)
  expect(error.message).toContain('Deaf listens to no event')
  expect(error.message).toContain('The name "task" is taken by Task')
  expect([error.problems.length, booted]).toEqual([6, false])
})

describe("the app's binding wins", () => {
  class Late {
    provides = ['mailer', 'queue']
    singletons = [
      ['mailer', () => 'component'],
      ['queue', () => 'component'],
    ]
  }

  test("over a component's deferred provider that loads later", async () => {
    class Own {
      singletons = [['mailer', () => 'app']]
    }
    const app = await boot(
      {},
      { configProviders: [() => ({ providers: [Late] })], config: { providers: [Own] } },
    )
    expect([app.container.get('queue'), app.container.get('mailer')]).toEqual(['component', 'app'])
  })

  test("over a provider that a component's provider registers", async () => {
    class Inner {
      singletons = [['mailer', () => 'component']]
    }
    class Outer extends ServiceProvider {
      register = () => this.app.register(Inner)
    }
    const app = await boot(
      {},
      {
        configProviders: [() => ({ providers: [Outer] })],
        config: { dependencies: [{ provide: 'mailer', useValue: 'app' }] },
      },
    )
    expect(app.container.get('mailer')).toBe('app')
    expect(app.container.instance('mailer', 'later').get('mailer')).toBe('later')
  })
})

test('an @Injectable that takes values is left to make(), unless something injects it', async () => {
  const source = (more) => ({
    'app/report.js': `import { Injectable } from '@tenonjs/container'
      const decorate = (target, types, options) => {
        Reflect.defineMetadata('design:paramtypes', types, target)
        Injectable(options)(target)
      }
      export class Report { constructor(title) { this.title = title } }
      decorate(Report, [String])
      export class Job { constructor(options) {} }
      decorate(Job, [Object], { scope: 'transient' })
      ${more}`,
  })
  const { container, classes } = await boot(source(''))
  const Report = classes.find(({ target }) => target.name === 'Report')!.target
  expect(container.make(Report, { title: 'Q1' })).toMatchObject({ title: 'Q1' })
  await expect(
    boot(source('export class Desk { constructor(report) {} }; decorate(Desk, [Report])')),
  ).rejects.toThrow('Desk → Report → parameter 1 "title"')
})

describe('a provider that loads in a running app', () => {
  test('is waited for by every getAsync but its own', async () => {
    const [booting, gate] = [deferred(), deferred()]
    class Slow extends ServiceProvider {
      provides = ['engine']
      when = [Ordered]
      singletons = [['engine', () => ({ warm: false })]]
      async boot() {
        booting.resolve()
        await gate.promise
        await this.container.get(EventDispatcher).dispatch(new Ordered())
        ;(await this.container.getAsync('engine')).warm = true
      }
    }
    const { container } = await withProviders([Slow])
    const isWarm = async () => (await container.getAsync('engine')).warm
    const first = isWarm()
    await booting.promise
    const second = isWarm()
    await sleep(1)
    gate.resolve()
    expect([await first, await second]).toEqual([true, true])
  })

  test('has its async singletons built, for boot() and for get', async () => {
    class Injecting extends ServiceProvider {
      static injectMethods = { boot: ['rates'] }
      provides = ['rates']
      singletons = [['rates', async () => ({})]]
      boot(rates) {
        rates.loaded = true
      }
    }
    class Woken {
      when = [Ordered]
      singletons = [['stock', async () => 5]]
    }
    const { container } = await withProviders([Injecting, Woken], {
      dependencies: [{ provide: 'report', useFactory: (c) => c.getAsync('rates') }],
    })
    expect(await container.getAsync('report')).toEqual({ loaded: true })
    await container.get(EventDispatcher).dispatch(new Ordered())
    expect(container.get('stock')).toBe(5)
  })

  test('may register one that registers it in turn', async () => {
    class First extends ServiceProvider {
      register = () => this.app.register(Second)
    }
    class Second extends ServiceProvider {
      register = () => this.app.register(First)
    }
    const app = await withProviders([])
    await app.register(First)
    expect(app.providers().slice(-2)).toMatchObject([{ state: 'booted' }, { state: 'booted' }])
  })
})

test('a static member, which would be ignored, is refused', async () => {
  class Pdf {
    static provides = ['pdf']
  }
  await expect(withProviders([Pdf])).rejects.toThrow(/provides is read from the instance/)
})

function deferred() {
  let resolve
  const promise = new Promise((done) => (resolve = done))
  return { promise, resolve }
}
