import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { startProcess } from '@tenonjs-internal/test-support/tenon-process'
import { describe, expect, test } from 'vitest'
import { bin, manifestOf, tarballs, version, workplace } from './support.js'

const APP = { dependencies: { '@tenonjs/core': `^${version}` } }
const CONFIG = 'export default {\n  app: {},\n}\n'

/** A project in `shop/`. The end-to-end tests run the real npm and pnpm. */
function project(manifest: object | string = {}, files = {}, outside = {}) {
  const own = Object.entries({ 'package.json': manifest, ...files })
  const place = workplace({
    ...tarballs,
    ...outside,
    ...Object.fromEntries(own.map(([file, content]) => [`shop/${file}`, content])),
  })
  return {
    place,
    add: (args: string, env = {}) =>
      startProcess(process.execPath, [bin, 'add', ...args.split(' ')], join(place.path, 'shop'), {
        ...place.env,
        ...env,
      }).finished,
    read: (file: string) => place.read(`shop/${file}`),
    list: (folder = '.') => place.list(`shop/${folder}`),
    dependencies: () => place.json('shop/package.json').dependencies,
  }
}

describe('in a plain project', () => {
  test('takes a package and its peers from a registry, and touches nothing else', async () => {
    const { add, dependencies, list } = project({ dependencies: { zod: '4' } })
    const { code, stdout } = await add('cache')

    expect(code).toBe(0)
    expect(stdout).toMatch(/npm install --include=dev in shop[^]*@tenonjs\/cache\/README\.md/)
    expect(dependencies()).toEqual({
      '@tenonjs/cache': `^${version}`,
      '@tenonjs/context': `^${version}`,
      '@tenonjs/contracts': `^${version}`,
      zod: '4',
    })
    expect(list()).toEqual(['package.json'])
  })

  test('carries only the tarballs that it needs, and keeps its own settings', async () => {
    const { add, dependencies, list, read } = project('{\r\n\t"name": "shop"\r\n}\r\n', {
      '.npmrc': 'save-exact=true',
    })
    await add('cache --tarballs ../packed')

    const names = ['cache', 'context', 'contracts', 'support']
    expect(list('vendor')).toEqual(names.map((name) => `tenonjs-${name}.tgz`))
    expect(Object.values(dependencies())).toEqual(
      names.map((name) => `file:vendor/tenonjs-${name}.tgz`),
    )
    expect(read('.npmrc')).toMatch(/^save-exact=true\n[^]*^@tenonjs:registry=:\/\/none$/m)
    expect(read('package.json')).toMatch(/^{\r\n\t"name": "shop",\r\n\t"dependencies"/)
    expect(list()).not.toContain('pnpm-workspace.yaml')
  })

  const OVERRIDE = "'@tenonjs/support': file:vendor/tenonjs-support.tgz"

  test.each([
    ['', `overrides:\n  ${OVERRIDE}\n`],
    ['hoist: false\n', `overrides:\n  ${OVERRIDE}\n`],
    ['overrides: # why\n\n# a\n    a: 1\n', `overrides: # why\n    ${OVERRIDE}\n\n# a\n    a: 1\n`],
    ['overrides:\nhoist: false\n', `overrides:\n  ${OVERRIDE}\nhoist: false\n`],
  ])("adds pnpm's override to %j, once", async (yaml, expected) => {
    const { add, read } = project({}, { 'pnpm-lock.yaml': '', 'pnpm-workspace.yaml': yaml })
    expect((await add('cache --tarballs ../packed')).stdout).toContain('pnpm install')
    await add('redis --tarballs ../packed')

    expect(read('pnpm-workspace.yaml')).toContain(expected)
    expect(read('pnpm-workspace.yaml').split("@tenonjs/support'")).toHaveLength(2)
  })

  test("puts a workspace's settings at its root, where it has its overrides", async () => {
    const root = {
      'package.json': { pnpm: { overrides: { a: '1' } } },
      'pnpm-workspace.yaml': 'packages: [shop]\n',
      'pnpm-lock.yaml': '',
    }
    const { add, list, place } = project({}, {}, root)
    await add('cache --tarballs ../packed')

    expect(place.json('package.json').pnpm.overrides).toEqual({
      a: '1',
      '@tenonjs/support': 'file:shop/vendor/tenonjs-support.tgz',
    })
    expect(place.read('.npmrc')).toContain('@tenonjs:registry')
    expect(list()).toEqual(['package.json', 'vendor'])
  })

  test('with no name after it, add is a folder', async () => {
    const place = workplace()
    await place.create(['add', '--no-install'])

    expect(place.list('add')).toContain('Dockerfile')
  })
})

describe('the driver', () => {
  const peers = manifestOf('packages/database').peerDependencies

  test.each([
    ['database', {}, {}, ['libsql']],
    ['database', { '.env': 'DATABASE_URL="postgresql://db/shop"' }, {}, ['pg']],
    [
      'database',
      { '.env': 'DATABASE_URL=postgres://db' },
      { DATABASE_URL: 'mariadb://db' },
      ['mysql2'],
    ],
    ['database pg', {}, {}, ['pg']],
    ['mysql2', {}, {}, ['mysql2']],
    ['database', { '.env': 'DATABASE_URL=constructor:x' }, {}, []],
  ])('for %s with %j and %j is %j', async (names, files, env, drivers) => {
    const { add, dependencies } = project({}, files)
    await add(names, env)

    const libraries = Object.entries(dependencies()).filter(([name]) => !name.startsWith('@'))
    expect(libraries).toEqual(drivers.map((name) => [name, peers[name]]))
  })

  test('that the project has is enough', async () => {
    const { add, dependencies } = project({ dependencies: { pg: '8' } })
    await add('database')

    expect([dependencies().pg, dependencies().libsql]).toEqual(['8', undefined])
  })

  test('may be a component, with peers of its own', async () => {
    const { add, dependencies } = project({}, { '.env': 'CACHE_DRIVER=tiered' })
    await add('cache')

    expect(Object.keys(dependencies())).toEqual(
      expect.arrayContaining(['@tenonjs/redis', '@tenonjs/pool']),
    )
  })
})

describe('in a Tenon app', () => {
  test('adds the variables that are missing, in the encoding of the file', async () => {
    const example = '\uFEFF# REDIS_URL=redis://café\r\n'
    const { add, place } = project(APP, { '.env.example': Buffer.from(example, 'utf16le') })
    await add('cache,redis')
    await add('cache')

    expect(readFileSync(join(place.path, 'shop/.env.example'), 'utf16le')).toMatch(
      /^\uFEFF# REDIS_URL=redis:\/\/café\r\n\r\n#.*\r\nCACHE_DRIVER=memory\r\n$/,
    )
  })

  test('a new database is in UTC', async () => {
    const { add, read, place } = project(APP, { 'config/config.ts': CONFIG })
    await add('database')
    await add('database')
    await place.create(['app', '--with', 'database', '--no-install'])

    const setting = "export default {\n  database: { timezone: 'UTC' },\n"
    expect(read('config/config.ts')).toBe(`${setting}  app: {},\n}\n`)
    expect(place.read('app/config/config.ts')).toContain(setting)
  })

  test.each([
    ['lists it', { dependencies: { ...APP.dependencies, '@tenonjs/database': '*' } }, {}],
    ['has it through another package', APP, { 'node_modules/@tenonjs/database/index.js': '' }],
    ['has settings for it', APP, { 'config/autoload/database.ts': '' }],
  ])('an app that %s keeps its time zone', async (_, manifest, files) => {
    const { add, read } = project(manifest, { ...files, 'config/config.ts': CONFIG })

    expect((await add('database')).code).toBe(0)
    expect(read('config/config.ts')).toBe(CONFIG)
  })

  test('a config file of another form is left to the user', async () => {
    const { add, read } = project(APP, { 'config/config.js': 'export default settings' })

    expect((await add('database')).stdout).toMatch(/Next:[^]*timezone: 'UTC'/)
    expect(read('config/config.js')).toBe('export default settings')
  })

  test('keeps to the registry, though tarballs are at hand', async () => {
    const { add, dependencies, list } = project(APP)
    await add('cache --tarballs ../packed')

    expect(dependencies()['@tenonjs/cache']).toBe(`^${version}`)
    expect(list()).not.toContain('vendor')
  })
})

test.each([
  ['cache cach', {}, {}, {}, /TENON_UNKNOWN_COMPONENT: .*"cach"/],
  ['cache', '{', {}, {}, /TENON_ADD_REFUSED: cannot read .*package\.json/],
  ['cache', {}, { 'yarn.lock': '' }, {}, /"yarn" is not a supported[^]*--pm/],
  ['cache --tarballs nowhere', {}, {}, {}, /TENON_TARBALLS_MISSING: .*nowhere/],
  [
    'cache',
    { dependencies: { '@tenonjs/core': 'file:vendor/a.tgz' } },
    {},
    {},
    /lacks vendor\/tenonjs-cache\.tgz/,
  ],
  [
    'cache --tarballs ../packed --pm pnpm',
    {},
    { 'pnpm-workspace.yaml': 'overrides: { a: 1 }' },
    {},
    /TENON_ADD_REFUSED[^]*@tenonjs\/support/,
  ],
  ['database', APP, {}, { INSTALL_STATUS: '1' }, /TENON_INSTALL_FAILED/],
  ['cache --tarballs ../packed', {}, {}, { INSTALL_STATUS: '1' }, /TENON_INSTALL_FAILED/],
])(
  'add %s fails in %j with %j, and changes nothing',
  async (args, manifest, files, env, message) => {
    const { add, list, read, place } = project(manifest, files)
    const before = [list(), read('package.json')]
    const { code, stderr } = await add(args, env)

    expect([code, stderr]).toEqual([1, expect.stringMatching(message)])
    expect([list(), read('package.json')]).toEqual(before)
    expect(existsSync(join(place.path, '.npmrc'))).toBe(false)
  },
)

test('reports progress while npm is silent', async () => {
  const wait = '#!/bin/sh\nfor i in $(seq 400); do [ -e ../done ] && break; sleep 0.1; done\n'
  const place = workplace({ 'tools/npm': wait })
  const running = startProcess(process.execPath, [bin, 'app'], place.path, place.env)

  await running.waitFor(/still installing \(\d+s\)/)
  writeFileSync(join(place.path, 'done'), '')
  expect((await running.finished).code).toBe(0)
})
