import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { token } from '@tenonjs/contracts'
import { append, Config, createApp, replace } from '@tenonjs/core'
import { shape } from '@tenonjs/support'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { boot, component, manifest, open } from './support.js'

const merged = async (fromProviders, config = {}) =>
  (await boot({}, { configProviders: fromProviders.map((values) => () => values), config })).config

describe('merging', () => {
  test('goes from providers to config.js, to autoload by name, to createApp', async () => {
    const files = {
      ...manifest(['one', 'two']),
      ...component('one', `{ cache: { default: 'one', ttl: 1 } }`),
      ...component('two', `{ cache: { default: 'two' } }`),
      'config/config.js': `export default { cache: { default: 'main' } }`,
      'config/autoload/cache.js': `export default { default: 'file', stores: { a: { size: 1, keep: true } } }`,
      'config/autoload/cache/stores/a.js': 'export default { size: 2 }',
      'config/autoload/limits.json': '\uFEFF{ "max": 3 }',
      'config/autoload/notes.md': 'not config',
    }
    const { config } = await boot(files, { config: { cache: { default: 'call', ttl: undefined } } })
    expect(config.get('cache')).toEqual({
      default: 'call',
      ttl: 1,
      stores: { a: { size: 2, keep: true } },
    })
    expect(config.get('limits.max')).toBe(3)
    expect(
      config.explain('cache.default').history.map(({ source, value }) => [source, value]),
    ).toEqual([
      ['one', 'one'],
      ['two', 'two'],
      ['config/config.js', 'main'],
      ['config/autoload/cache.js', 'file'],
      ['createApp()', 'call'],
    ])
    expect(config.explain('cache.stores.a.size').source).toBe('config/autoload/cache/stores/a.js')
    expect(config.explain('cache.ttl').source).toBe('one')
  })

  test("providers' lists append without duplicates, and the app's replaces", async () => {
    const providers = [{ hosts: ['a', { b: 1 }] }, { hosts: [{ b: 1 }, 'a', 'c'] }]
    const appended = await merged(providers)
    expect(appended.get('hosts')).toEqual(['a', { b: 1 }, 'c'])
    expect([0, 2].map((index) => appended.explain(`hosts.${index}`).source)).toEqual([
      'configProviders[0]',
      'configProviders[1]',
    ])
    expect((await merged(providers, { hosts: ['z'] })).get('hosts')).toEqual(['z'])
    expect((await merged(providers, { hosts: append(['z']) })).get('hosts')).toEqual([
      'a',
      { b: 1 },
      'c',
      'z',
    ])
    expect((await merged([...providers, { hosts: replace(['z']) }])).get('hosts')).toEqual(['z'])
  })

  test('registries append even for the app, unless it says replace', async () => {
    const lists = (item, wrap = (list) => list) => ({
      middlewares: { global: { http: wrap([item]) }, groups: { web: [item] } },
      exceptions: { handlers: { http: wrap([item]) } },
    })
    const config = await merged([lists('a')], lists('b'))
    expect(config.get('middlewares')).toEqual({
      global: { http: ['a', 'b'] },
      groups: { web: ['b'] },
    })
    expect(config.get('exceptions.handlers.http')).toEqual(['a', 'b'])
    expect(
      (await merged([lists('a')], lists('b', replace))).get('middlewares.global.http'),
    ).toEqual(['b'])
  })

  test('classes, instances and tokens are values', async () => {
    const values = { driver: class Driver {}, at: new Date(), map: new Map(), key: token('Key') }
    const config = await merged(
      [{ x: { driver: {}, at: { a: 1 }, map: { a: 1 }, key: { a: 1 } } }],
      { x: values },
    )
    for (const [key, value] of Object.entries(values)) expect(config.get(`x.${key}`)).toBe(value)
  })

  test('a replaced object loses its keys, and explain says who removed them', async () => {
    const config = await merged([{ mail: { a: 1, b: 2 } }], { mail: replace({ b: 3 }) })
    expect(config.get('mail')).toEqual({ b: 3 })
    expect(config.explain('mail.a')).toMatchObject({ value: undefined, source: 'createApp()' })
  })

  test('agrees with a plain model on random layers, and changes none of them', async () => {
    const { tree } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.nat(3),
        fc.constant(null),
        fc.uniqueArray(fc.nat(3)),
        tie('tree'),
      ),
      tree: fc.dictionary(fc.constantFrom('a', 'b', 'constructor', 'prototype'), tie('value'), {
        noNullPrototype: true,
      }),
    }))
    const isObject = (value) => value !== null && typeof value === 'object' && !Array.isArray(value)
    const model = (base, next, appends) => {
      if (appends && Array.isArray(base) && Array.isArray(next))
        return [...new Set([...base, ...next])]
      if (!isObject(base) || !isObject(next)) return next
      const own = (key) => (Object.hasOwn(base, key) ? base[key] : undefined)
      return {
        ...base,
        ...Object.fromEntries(
          Object.keys(next).map((key) => [key, model(own(key), next[key], appends)]),
        ),
      }
    }
    const basePath = tempApp().path
    await fc.assert(
      fc.asyncProperty(fc.array(tree, { maxLength: 3 }), tree, async (layers, own) => {
        const before = JSON.stringify([layers, own])
        const configProviders = layers.map((x) => () => ({ x }))
        const app = await createApp({
          basePath,
          discover: false,
          configProviders,
          config: { x: own },
        })
        await app.close()
        const expected = model(
          layers.reduce((all, next) => model(all, next, true), {}),
          own,
          false,
        )
        expect(JSON.stringify(app.config.get('x'))).toBe(JSON.stringify(expected))
        expect(JSON.stringify([layers, own])).toBe(before)
        expect(Object.keys(Object.prototype)).toEqual([])
      }),
      { seed: 4, numRuns: 150 },
    )
  })
})

describe('bindings', () => {
  const bound = (useValue, priority?) => ({
    dependencies: [{ provide: 'mailer', useValue, priority }],
  })
  const winner = async (providers, config = {}) =>
    (await boot({}, { configProviders: providers.map((one) => () => one), config })).container.get(
      'mailer',
    )

  test("the highest priority wins, then the later, and the app's always", async () => {
    expect(await winner([bound('a', 5), bound('b')])).toBe('a')
    expect(await winner([bound('a'), bound('b'), bound('a')])).toBe('a')
    expect(await winner([bound('a', 5), bound('b', 5)])).toBe('b')
    expect(await winner([bound('a', 99)], bound('app', -1))).toBe('app')
  })

  test('a bound value keeps its identity', async () => {
    const value = { sent: [] }
    expect(await winner([bound(value)])).toBe(value)
  })
})

describe('at run time', () => {
  test('get, has and set follow dotted paths and keep the origin', async () => {
    const app = await boot({}, { config: { mail: { port: 0, hosts: ['a', 'b'], old: 1 } } })
    const config = app.container.get(Config)
    expect([
      config.get('mail.port', 25),
      config.get('mail.none', 25),
      config.has('mail.none'),
    ]).toEqual([0, 25, false])
    config.set('mail.tls.ca', 'x')
    config.set('mail.hosts.1', 'c')
    config.set('mail.old', undefined)
    expect(config.get('mail')).toEqual({ port: 0, hosts: ['a', 'c'], tls: { ca: 'x' } })
    expect(config.explain('mail.tls.ca').source).toBe('config.set()')
  })

  test('two apps from one folder share no config', async () => {
    const { path } = tempApp({
      'config/autoload/mail.js': 'export default { hosts: [{ name: "a" }] }',
    })
    const [first, second] = [await open(path), await open(path)]
    first.config.get<any>('mail.hosts')[0].name = 'changed'
    expect(second.config.get('mail.hosts')).toEqual([{ name: 'a' }])
  })
})

describe('bad input', () => {
  const polluting = `JSON.parse('{"__proto__":{"polluted":true}}')`

  test.each([
    [{ 'config/config.js': `export default ${polluting}` }, 'config/config.js'],
    [{ 'config/autoload/a.js': `export default { list: [${polluting}] }` }, 'config/autoload/a.js'],
    [
      { 'config/autoload/__proto__/polluted.js': 'export default true' },
      'config/autoload/__proto__/polluted.js',
    ],
    [{ ...manifest(['bad']), ...component('bad', `{ a: ${polluting} }`) }, 'bad'],
  ])('__proto__ is refused and its source named: %#', async (files, source) => {
    await expect(boot(files)).rejects.toThrow(`__proto__ is not allowed\n  Set by ${source}.`)
    expect(({} as any).polluted).toBeUndefined()
  })

  test('set() reaches no prototype', async () => {
    const { config } = await boot()
    expect(() => config.set('__proto__.polluted', true)).toThrow(/__proto__/)
    config.set('constructor.prototype.polluted', true)
    expect(({} as any).polluted).toBeUndefined()
  })

  test.each([
    ['throw new Error("boom")', /boom/],
    ['export default {', /Unexpected/],
    ['export const host = 1', /no default export/],
    ['export default Promise.resolve({})', /exports a promise/],
    ['import "./gone.js"', /gone\.js/],
    ['const a = {}; a.a = a; export default a', /nested more than 64/],
  ])('a file that holds `%s` is named', async (code, reason) => {
    const error = await boot({ 'config/autoload/mail.js': code }).catch((thrown) => thrown)
    expect(error.message).toContain('config/autoload/mail.js')
    expect(error.message).toMatch(reason)
  })

  test('section checks give every wrong key, its file and the nearest name', async () => {
    const mail = shape.object({ host: shape.string(), timeout: shape.duration() })
    const error = await boot(
      { 'config/autoload/mail.js': 'export default { timeout: 5, hots: "a" }' },
      {
        configProviders: [() => ({ mail: { host: 'x' }, configSchemas: { mail } })],
        config: { logger: { level: 'loud' } },
      },
    ).catch((thrown) => thrown)
    expect(error.problems.map(({ message }) => message)).toEqual([
      expect.stringMatching(/logger\.level must be "trace" or .*\n {2}Set by createApp\(\)/),
      expect.stringMatching(
        /mail\.timeout must be a duration.*\n {2}Set by config\/autoload\/mail\.js/,
      ),
      expect.stringMatching(
        /mail\.hots is not a known key\. Did you mean "host"\?\n {2}Set by config\/autoload\/mail\.js/,
      ),
    ])
  })
})
