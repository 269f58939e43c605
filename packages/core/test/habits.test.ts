import { Injectable } from '@tenonjs/container'
import { BootWarnings, EventDispatcher } from '@tenonjs/contracts'
import { Logger, ServiceProvider } from '@tenonjs/core'
import { describe, expect, test } from 'vitest'
import { boot, manifest } from './support.js'

const warningsOf = (app) => app.container.get(BootWarnings).all()
const containing = (...texts: string[]) => texts.map((text) => expect.stringContaining(text))

describe('service providers', () => {
  test('under app.providers are registered once, after those under providers', async () => {
    const log: string[] = []
    class First {
      register = () => void log.push('first')
    }
    class Second extends ServiceProvider {
      boot() {
        log.push('second')
      }
    }
    class Gateway {}
    const app = { providers: [Second, Second, 'github', Gateway, 'App\\MailServiceProvider'] }
    const booted = await boot({}, { config: { app, providers: [First] } })
    expect(log).toEqual(['first', 'second'])
    expect(warningsOf(booted)).toEqual(
      containing('the class Gateway in', 'MailServiceProvider" in'),
    )
    await booted.register(Second, true as never)
    expect(log).toEqual(['first', 'second', 'second'])
  })

  test('that rely on what other frameworks do are warned of', async () => {
    class UserService {}
    @Injectable()
    class Injected {
      constructor(readonly logger: Logger) {}
      boot() {}
    }
    class Eager extends ServiceProvider {
      deferred = true
    }
    class Deferred extends ServiceProvider {
      deferred = false
      provides = ['pdf']
    }
    class Maker extends ServiceProvider {
      boot() {
        this.container.make('events')
      }
    }
    const providers = [UserService, Injected, Eager, Deferred, Maker]
    expect(warningsOf(await boot({}, { config: { providers, lazy_loader: {} } }))).toEqual(
      containing(
        'UserService is listed as a service provider',
        "Injected's constructor gets only the Application",
        'Eager is not deferred',
        'Deferred is deferred',
        '@Inject({ lazy: true })',
        'Use get(EventDispatcher)',
      ),
    )
  })

  test('that take the application for the container are told where it is', async () => {
    class Provider extends ServiceProvider {
      register() {
        ;(this.app as any).singleton('a', () => 1)
      }
    }
    await expect(boot({}, { config: { providers: [Provider] } })).rejects.toThrow(
      'Write this.container.singleton()',
    )
  })

  test('a plain app has no warning', async () => {
    expect(warningsOf(await boot())).toEqual([])
  })
})

describe('annotations on a parent class', () => {
  const files = (exports: string) => ({
    'app/classes.js': `
      import { Aspect, Injectable, markAbstract } from '@tenonjs/container'
      import { Command } from '@tenonjs/core'
      import { Listener } from '@tenonjs/events'
      export class Paid { seen = [] }
      export class Shop { buy() { return 'bought' } }
      const annotate = (annotation, target) => (annotation(target), target)
      const abstract = (target) => (markAbstract(target), target)
      const listener = () => annotate(Listener(Paid), class Base {
        handle(event) { event.seen.push(this.constructor.name) }
      })
      const aspect = () => annotate(Aspect({ classes: [Shop] }), class Base {
        process(point) { return this.constructor.name + ' ' + point.proceed() }
      })
      const command = () => annotate(Command({ name: 'greet' }), class Base { handle() {} })
      ${exports}`,
  })
  async function run(exports: string, more = {}) {
    const app = await boot({ ...files(exports), ...more })
    const { Paid, Shop } = (await app.import('app/classes')) as any
    const { seen } = await app.container.get(EventDispatcher).dispatch(new Paid())
    return { app, seen, bought: app.container.get<any>(Shop).buy(), warnings: warningsOf(app) }
  }

  test('are inherited from an abstract one', async () => {
    const result = await run(`
      export class Receipt extends abstract(listener()) {}
      export class Audit extends abstract(aspect()) {}`)
    expect(result).toMatchObject({ seen: ['Receipt'], bought: 'Audit bought', warnings: [] })
  })

  const concrete = `
    export class Receipt extends listener() {}
    export class Audit extends aspect() {}
    export class Greet extends command() {}`

  test('are warned of if they are not inherited', async () => {
    expect(await run(concrete)).toMatchObject({
      seen: [],
      bought: 'bought',
      warnings: containing('not inherit @Aspect', 'not inherit @Command', 'not inherit @Listener'),
    })
  })

  test('are inherited by a class that is listed', async () => {
    const result = await run(concrete, {
      'config/config.js': `
        import { Audit, Greet, Receipt } from '../app/classes.js'
        export default { listeners: [Receipt], aspects: [Audit], commands: [Greet] }`,
    })
    expect(result).toMatchObject({ seen: ['Receipt'], bought: 'Audit bought', warnings: [] })
    expect(result.app).toMatchObject({ commands: [{ options: { name: 'greet' } }] })
  })

  test("NestJS's lifecycle methods are warned of", async () => {
    const { warnings } = await run(
      'export const Db = annotate(Injectable(), class Db { onModuleInit() {} })',
    )
    expect(warnings).toEqual(containing('Tenon does not call Db.onModuleInit()'))
  })
})

describe('files in other encodings', () => {
  const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le')
  const latin1 = (text: string) => Buffer.from(text, 'latin1')

  test.each([
    ['package.json', latin1('{"author":"René"}'), /package\.json[^]*Windows-1252/],
    ['config/autoload/a.json', latin1('"René"'), /a\.json[^]*Windows-1252/],
    ['config/autoload/a.js', utf16('export default 1'), /a\.js is UTF-16/],
    ['app/a.js', utf16('export default 1'), /a\.js is UTF-16/],
  ])('%s is refused with its encoding named', async (file, bytes, expected) => {
    await expect(boot({ [file]: bytes })).rejects.toThrow(expected)
  })

  test("UTF-16 JSON and an installed package's legacy manifest are read", async () => {
    const app = await boot({
      ...manifest(['old']),
      'node_modules/old/package.json': latin1('{"author":"René"}'),
      'config/autoload/a.json': utf16('"René"'),
    })
    expect(app.config.get('a')).toBe('René')
  })

  test('a config module in a code page is warned of', async () => {
    const app = await boot({ 'config/autoload/a.js': latin1('export default "René"') })
    expect(warningsOf(app)).toEqual([expect.stringMatching(/a\.js is read wrongly.*Windows-1252/)])
  })
})
