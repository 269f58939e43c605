import { existsSync, readdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon } from '@tenonjs-internal/test-support/tenon-process'
import { expect, test } from 'vitest'
import { appWith, greeter } from './support.js'

const publish = (app, ...args) => runTenon(app.path, ['vendor:publish', ...args])

const publishing = (...destinations) => ({
  'node_modules/odd/package.json': { type: 'module', tenon: { config: 'provider.js' } },
  'node_modules/odd/provider.js': `export const ConfigProvider = () => ({
    publish: ${JSON.stringify(destinations.map((destination, id) => ({ id: `e${id}`, source: 'provider.js', destination })))} })`,
})

test('copies files and folders, and keeps what exists unless forced', async () => {
  const app = appWith({ ...greeter, 'views/greeter/mail/hello.eta': 'Mine' })
  expect((await publish(app, 'greeter', '--show')).stdout).toMatch(
    /greeter +config +config\/autoload\/greeter\.js +Greeting/,
  )
  expect(existsSync(join(app.path, 'config'))).toBe(false)

  expect(await publish(app, 'greeter', '--id', 'views')).toMatchObject({
    code: 0,
    stdout:
      'Published views/greeter/.keep\nKept views/greeter/mail/hello.eta: it exists. Use --force to overwrite it.\n',
  })
  expect([app.read('views/greeter/mail/hello.eta'), existsSync(join(app.path, 'config'))]).toEqual([
    'Mine',
    false,
  ])

  expect((await publish(app, 'greeter', '--force')).stdout).toContain(
    'Overwrote views/greeter/mail/hello.eta',
  )
  expect(app.read('views/greeter/mail/hello.eta')).toBe('Hello')
})

test("works while the app's code, config, .env and another component are broken", async () => {
  const app = appWith(
    {
      ...greeter,
      'node_modules/bad/package.json': { tenon: { config: 'gone.js' } },
      'app/a.ts': 'const a: number = "',
      'config/config.ts': 'throw 1',
      '.env': 'not a setting',
    },
    { typescript: true },
  )
  expect(await publish(app, 'greeter')).toMatchObject({ code: 0, stderr: '' })
  expect(await publish(app, '--all')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('Published config/autoload/logger.ts'),
    stderr: expect.stringContaining('ConfigProvider of bad'),
  })
})

test.each([
  [
    ['greter'],
    /greter is not an installed component\n.*@tenonjs\/core, greeter\n {2}Did you mean greeter\?/,
  ],
  [['cor'], /Did you mean @tenonjs\/core\?/],
  [['cache'], /@tenonjs\/cache is not an installed component\n.*`tenon add cache`/],
  [['greeter', '--id', 'nope'], /Valid ids: config, views/],
  [['@tenonjs/events'], /has nothing to publish/],
  [[], /name a package, or pass --all\n.*greeter/],
])('%j fails and lists what is valid', async (args, message) => {
  expect(await publish(appWith(greeter), ...args)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(message),
  })
})

test('takes a name without its scope, unless several components have it', async () => {
  const scoped = ['@a/cache', '@a/mail', '@a/pay', '@b/pay']
  const app = tempApp({}, { packages: ['cache'] })
  const manifest = JSON.parse(app.read('package.json'))
  for (const name of scoped) {
    manifest.dependencies[name] = '*'
    app.write({
      'package.json': manifest,
      [`node_modules/${name}/package.json`]: { name, type: 'module', tenon: { config: 'a.js' } },
      [`node_modules/${name}/a.js`]: `export const ConfigProvider = () => ({
        publish: [{ id: 'a', source: 'a.js', destination: '${name}.js' }] })`,
    })
  }

  expect((await publish(app, 'cache')).stdout).toBe('Published config/autoload/cache.js\n')
  expect((await publish(app, 'mail')).stdout).toBe('Published @a/mail.js\n')
  expect(await publish(app, 'pay')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Name one of: @a/pay, @b/pay'),
  })
})

test('never writes outside the app', async () => {
  const outside = tempApp({ 'target.js': 'theirs' })
  const before = readdirSync(outside.path)
  const escapes = [
    join('..', outside.path.split('/').at(-1)!, 'a.js'),
    join(outside.path, 'a.js'),
    'linked/deep/a.js',
  ]
  const app = appWith(publishing('fine.js', 'link.js', ...escapes))
  symlinkSync(outside.path, join(app.path, 'linked'))
  symlinkSync(join(outside.path, 'target.js'), join(app.path, 'link.js'))

  for (const args of [[], ['--id', 'e3'], ['--id', 'e4']]) {
    expect(await publish(app, 'odd', '--force', ...args)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('is outside the app'),
    })
  }
  expect(existsSync(join(app.path, 'fine.js'))).toBe(false)
  expect((await publish(app, 'odd', '--force', '--id', 'e1')).code).toBe(0)
  expect([readdirSync(outside.path), outside.read('target.js')]).toEqual([before, 'theirs'])
})
