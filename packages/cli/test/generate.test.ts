import { existsSync, realpathSync, symlinkSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { repoRoot, tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon, serveTenon, startProcess } from '@tenonjs-internal/test-support/tenon-process'
import { expect, test } from 'vitest'

const PATH = join(repoRoot, 'node_modules/.bin') + delimiter + process.env.PATH
const tool = (name, cwd, ...args) =>
  startProcess(join(repoRoot, 'node_modules/.bin', name), args, cwd, { PATH }).finished
const newApp = () => tempApp({}, { typescript: true, packages: ['http-server', 'http-message'] })

async function expectTidy(app, folder) {
  expect(
    await tool(
      'oxlint',
      app.path,
      '--type-aware',
      '--deny-warnings',
      '-c',
      join(repoRoot, '.oxlintrc.json'),
      folder,
    ),
  ).toMatchObject({ code: 0 })
  expect(
    await tool(
      'prettier',
      app.path,
      '--config',
      join(repoRoot, '.prettierrc.json'),
      '--check',
      `${folder}/**/*.ts`,
    ),
  ).toMatchObject({ code: 0 })
}

test('each generated class compiles, lints and is wired', async () => {
  const app = newApp()
  const kinds = ['controller', 'middleware', 'listener', 'command', 'aspect', 'provider', 'service']
  const results = await Promise.all(
    kinds.map((kind) => runTenon(app.path, [`gen:${kind}`, 'Auth/APIKey'])),
  )
  expect(results.map(({ stdout }) => stdout.split('\n')[0])).toEqual(
    kinds.map(
      (kind) => `Created app/${kind === 'middleware' ? kind : `${kind}s`}/auth/api-key-${kind}.ts`,
    ),
  )
  await expectTidy(app, 'app')
  expect(await runTenon(app.path, ['auth:api-key'])).toMatchObject({ code: 0, stdout: 'Done.\n' })
  const { url } = await serveTenon(app.path)
  expect(await (await fetch(`${url}/auth/api-key/7`)).json()).toEqual({ id: 7 })
})

test('each generated class boots once it is given a dependency and put to use', async () => {
  const app = tempApp(
    {
      'app/clock.ts': 'export class Clock { now = 7 }',
      'config/config.ts': `import { PostMiddleware } from '../app/middleware/post-middleware.js'
        import { PostProvider } from '../app/providers/post-provider.js'
        export default { providers: [PostProvider], middlewares: { global: { http: [PostMiddleware] } } }`,
    },
    { typescript: true, packages: ['http-server', 'http-message', 'middleware'] },
  )
  const parameter = 'readonly clock: Clock'
  const constructor = [/^export class .*/m, `$&\n  constructor(${parameter}) {}`]
  const edits = {
    controller: [/^export class .*/m, '$&\n  constructor(readonly posts: PostService) {}'],
    middleware: constructor,
    command: constructor,
    aspect: constructor,
    service: [constructor[0], `${constructor[1]}\n  list() {}`],
    listener: ['constructor(', `$&${parameter}, `],
    provider: ['boot(', '$&_clock: Clock'],
  }
  await Promise.all(
    Object.entries(edits).map(async ([kind, [from, to]]) => {
      const { stdout, stderr } = await runTenon(app.path, [`gen:${kind}`, 'Post'])
      expect(stderr).toBe('')
      const file = /^Created (.*)/.exec(stdout)[1]
      const imports =
        kind === 'controller'
          ? "import { PostService } from '../services/post-service.js'"
          : "import { Clock } from '../clock.js'"
      app.write({ [file]: `${imports}\n${app.read(file).replace(from, to)}` })
    }),
  )

  expect(await runTenon(app.path, ['check'])).toMatchObject({ code: 0, stderr: '' })
  expect(await runTenon(app.path, ['app:post'])).toMatchObject({ code: 0, stdout: 'Done.\n' })
  const { url } = await serveTenon(app.path)
  expect(await (await fetch(`${url}/post/7`)).json()).toEqual({ id: 7 })
})

test('a generator says which package its class needs', async () => {
  const app = tempApp({}, { typescript: true })
  expect(await runTenon(app.path, ['gen:controller', 'Post'])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('`tenon add http-server`'),
  })
})

test('a file that exists is kept unless forced', async () => {
  const app = newApp()
  app.write({ 'app/services/mail-service.ts': 'mine' })
  expect(await runTenon(app.path, ['gen:service', 'MailService'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--force'),
  })
  expect(app.read('app/services/mail-service.ts')).toBe('mine')
  await runTenon(app.path, ['gen:service', 'mail', '--force'])
  expect(app.read('app/services/mail-service.ts')).toContain('export class MailService {')
})

test.each([
  ['provider', '../Out'],
  ['provider', "a'b"],
  ['provider', 'Service'],
  ['component', '../out'],
])('gen:%s refuses %s', async (kind, name) => {
  const app = newApp()
  expect(await runTenon(app.path, [`gen:${kind}`, name])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('not a usable name'),
  })
  expect(existsSync(join(app.path, 'app'))).toBe(false)
})

test('a generated component builds, passes its test, resolves and publishes', async () => {
  const app = newApp()
  const folder = join(app.path, 'components/audit-log')
  await runTenon(app.path, ['gen:component', 'audit-log'])
  symlinkSync(
    realpathSync(join(repoRoot, 'node_modules/vitest')),
    join(app.path, 'node_modules/vitest'),
  )
  symlinkSync(folder, join(app.path, 'node_modules/audit-log'))
  expect(await tool('tsc', folder)).toMatchObject({ code: 0 })
  expect(await tool('vitest', folder, 'run')).toMatchObject({ code: 0 })
  await expectTidy(app, 'components/audit-log/src')

  app.write({
    'package.json': { type: 'module', dependencies: { 'audit-log': '*' } },
    'app/try.ts': `import { Command } from '@tenonjs/core'
      import { AuditLogService } from 'audit-log'
      @Command({ name: 'try' }) export class Try {
        constructor(readonly audit: AuditLogService) {}
        handle() { console.log(this.audit.greet('Ada')) }
      }`,
  })
  expect((await runTenon(app.path, ['vendor:publish', 'audit-log'])).stdout).toBe(
    'Published config/autoload/auditLog.ts\n',
  )
  expect(await runTenon(app.path, ['try'])).toMatchObject({ code: 0, stdout: 'Hello Ada\n' })
})
