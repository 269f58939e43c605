import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { expect, test } from 'vitest'
import { boot, component, depending, manifest, open } from './support.js'

const named = (name, more?, folder?) => component(name, `{ order: ['${name}'] }`, more, folder)

test('components load after those they depend on, else by name', async () => {
  const app = await boot({
    ...manifest(['c', 'a', 'plain'], {
      devDependencies: depending('b', 'absent-dev'),
      optionalDependencies: depending('absent-optional'),
    }),
    ...named('a', {
      dependencies: depending('z'),
      peerDependencies: depending('peer', 'absent-peer'),
    }),
    ...named('b', { exports: { '.': './index.js' }, devDependencies: depending('unlisted') }),
    ...named('c'),
    ...named('z', {}, 'node_modules/a/node_modules/z'),
    ...named('peer'),
    ...named('unlisted'),
    'node_modules/plain/package.json': { dependencies: depending('unlisted') },
  })
  expect(app.config.get('order')).toEqual(['b', 'c', 'peer', 'z', 'a'])
})

test('components that depend on each other load once, before what needs them', async () => {
  const app = await boot({
    ...manifest(['a']),
    ...named('a', { dependencies: depending('y') }),
    ...named('x', { dependencies: depending('y') }),
    ...named('y', { peerDependencies: depending('x') }),
  })
  expect(app.config.get('order')).toEqual(['x', 'y', 'a'])
})

test("pnpm's layout, where a package's dependencies stand beside its real folder", async () => {
  const store = 'node_modules/.pnpm/mail@1/node_modules'
  const { path } = tempApp({
    ...manifest(['@acme/mail']),
    ...named('@acme/mail', { dependencies: depending('queue') }, `${store}/@acme/mail`),
    ...named('queue', {}, `${store}/queue`),
  })
  mkdirSync(join(path, 'node_modules/@acme'))
  symlinkSync(join(path, store, '@acme/mail'), join(path, 'node_modules/@acme/mail'), 'junction')
  expect((await open(path)).config.get('order')).toEqual(['queue', '@acme/mail'])
})

test('dontDiscover and discover: false opt out, and configProviders come last', async () => {
  const { path } = tempApp({
    ...manifest(['a', 'b', '@x/c'], { tenon: { dontDiscover: ['a', '@x/*'] } }),
    ...named('a'),
    ...named('b', { dependencies: depending('a') }),
    ...named('@x/c'),
  })
  const configProviders = [async () => ({ order: ['given'] })]
  expect((await open(path, { configProviders })).config.get('order')).toEqual(['b', 'given'])
  expect((await open(path, { configProviders, discover: false })).config.get('order')).toEqual([
    'given',
  ])
})

test('a CommonJS component loads', async () => {
  const app = await boot({
    ...manifest(['old']),
    'node_modules/old/package.json': { tenon: { config: 'p.js' } },
    'node_modules/old/p.js':
      'module.exports = Object.assign({}, { ConfigProvider: () => ({ old: 1 }) })',
  })
  expect(app.config.get('old')).toBe(1)
})

test.each([
  [
    'is missing',
    component('mail', '{}', { tenon: { config: './gone.js' } }),
    /gone\.js, which does not exist/,
  ],
  [
    'is not exported',
    { 'node_modules/mail/provider.js': 'export const other = 1' },
    /exports no ConfigProvider/,
  ],
  ['does not parse', { 'node_modules/mail/provider.js': 'export {' }, /Unexpected/],
  [
    'is a class',
    { 'node_modules/mail/provider.js': 'export class ConfigProvider {}' },
    /must be a function/,
  ],
  ['throws', component('mail', 'JSON.parse("{")'), /JSON/],
  ['rejects', component('mail', 'Promise.reject("no")'), /\n {2}no\n/],
  ['returns a list', component('mail', '[]'), /returned a list/],
  ['returns nothing', component('mail', 'undefined'), /returned undefined/],
  [
    'has a registry that is no list',
    component('mail', '{ listeners: {} }'),
    /listeners must be a list/,
  ],
  [
    'has a binding with no use',
    component('mail', '{ dependencies: [{ provide: "x" }] }'),
    /dependencies\.0 must have exactly one of/,
  ],
  [
    'misspells a key',
    component('mail', '{ dependencies: [{ provide: "x", useVal: 1 }] }'),
    /Did you mean "useValue"/,
  ],
  [
    'publishes to nowhere',
    component('mail', '{ publish: [{ id: "x", source: "a" }] }'),
    /publish\.0\.destination is required/,
  ],
])('a provider that %s stops the boot with the package named', async (_, files, reason) => {
  const error = await boot({ ...manifest(['mail']), ...component('mail'), ...files }).catch(
    (thrown) => thrown,
  )
  expect(error.message).toMatch(/^TENON_INVALID_COMPONENT: cannot load the ConfigProvider of mail/)
  expect(error.message).toMatch(reason)
})

test.each([
  [manifest(['gone']), /TENON_PACKAGE_MISSING.*gone/],
  [{ 'package.json': '{' }, /TENON_INVALID_MANIFEST.*package\.json/],
  [manifest([], { tenon: { dontDiscover: 'a' } }), /dontDiscover/],
  [{ 'tsconfig.json': {}, 'app/a.ts': '' }, /TENON_NOT_BUILT[^]*tenon build/],
  [
    { 'config/autoload/mail.ts': '' },
    /config\/autoload\/mail\.ts is TypeScript that is not compiled/,
  ],
])('a broken app stops the boot: %#', (files, reason) =>
  expect(boot(files)).rejects.toThrow(reason),
)

test('a missing folder is named', () =>
  expect(open('/no/such/app')).rejects.toThrow(/\/no\/such\/app/))
