import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { launchBrowser } from '@tenonjs-internal/test-support/browser'
import { preparedApp } from '@tenonjs-internal/test-support/prepared-app'
import { runTenon, serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { Auth } from '@tenonjs/auth'
import { Migrator } from '@tenonjs/database'
import { createTestApp } from '@tenonjs/testing'
import { expect, it } from 'vitest'

const PACKAGES = [
  'cli',
  'auth',
  'crypto',
  'database',
  'model',
  'mail',
  'session',
  'view',
  'http-message',
  'http-server',
  'middleware',
  'openapi',
  'testing',
]

const generated = preparedApp(
  { 'config/config.ts': 'export default {}' },
  { packages: PACKAGES, libraries: ['zod', 'vitest'], typescript: true },
  ['key:generate', 'gen:auth', 'migrate'],
)

it('gen:auth writes pages that work in a browser', async (context) => {
  const browser = await launchBrowser(context)
  const app = await generated()
  const server = await serveTenon(app.path, { NODE_ENV: 'development', LOG_LEVEL: 'info' })
  const page = await browser.newPage({ baseURL: server.url })
  const submit = async (button: string, fields: Record<string, string> = {}) => {
    for (const [name, value] of Object.entries(fields)) await page.fill(`[name=${name}]`, value)
    await Promise.all([
      page.waitForEvent('load'),
      page.getByRole('button', { name: button }).click(),
    ])
    return page.innerText('main')
  }
  const openLink = async (path: string) => {
    const pattern = new RegExp(`${path}\\?token=[\\w-]+`)
    await expect.poll(() => server.output()).toMatch(pattern)
    await page.goto(pattern.exec(server.output())![0])
    return page.innerText('main')
  }
  const email = 'ada@example.com'

  await page.goto('/register')
  expect(await submit('Create account', { name: '<b>Ada', email, password: 'short' })).toContain(
    '10 characters',
  )
  expect([await page.inputValue('#email'), await page.inputValue('#password')]).toEqual([email, ''])
  expect(await submit('Create account', { password: 'correct horse' })).toContain(
    'signed in as <b>Ada',
  )
  expect(await openLink('/verify-email')).toContain('is verified')
  expect(await submit('Sign out')).toContain('signed out')
  await page.goto('/forgot-password')
  await submit('Send', { email })
  await openLink('/reset-password')
  expect(await submit('password', { password: 'battery staple' })).toContain('is changed')
  expect(await submit('Sign in', { email, password: 'correct horse' })).toContain('is wrong')
  expect(await submit('Sign in', { password: 'battery staple' })).toContain('signed in as')
}, 90_000)

it('gen:auth writes tests that pass', async () => {
  const app = await generated()
  const vitest = join(app.path, 'node_modules/vitest/vitest.mjs')
  // The limit that a scaffolded app's vitest.config.ts sets.
  const args = [vitest, 'run', '--testTimeout=30000']
  const { stdout } = await promisify(execFile)(process.execPath, args, {
    cwd: app.path,
    env: { PATH: process.env.PATH, NO_COLOR: '1' },
  })
  expect(stdout).toContain('3 passed')
}, 90_000)

const people = (middleware: string) => `import { Policy } from '@tenonjs/auth'
  import { Controller, GetMapping, Middleware } from '@tenonjs/http-server'
  import { view } from '@tenonjs/view'
  import { User } from './models/user.js'
  @Policy(User) export class UserPolicy {
    before(user: User) { return user.name === 'root' || undefined }
    view(user: User, other: User) { return user.id === other.id }
  }
  @Controller() export class People {
    @GetMapping('/people/{person}') @Middleware(${middleware}) show(person: User) { return person }
    @GetMapping('/card/{person}') @Middleware('web') card(person: User) { return view('card', { person }) }
  }`

it('applies a policy to a route and a view, and describes the route', async () => {
  const root = await generated({
    'app/people.ts': people("'throttle:100,1m', 'auth:token', 'can:view,person'"),
    'views/card.eta': "<%= it.can('view', it.person) %>",
  })
  await using app = await createTestApp({ basePath: root.path })
  await app.container.get(Migrator).migrate()
  const User = app.application.classes.find(({ target }) => target.name === 'User')!.target as any
  const users = []
  for (const name of ['ada', 'bob', 'root'])
    users.push(await User.forceCreate({ name, email: name, password: '' }))

  const auth = app.container.get(Auth)
  await auth.changePassword(users[0], 'secret')
  expect(await auth.verify({ email: 'ada', password: 'secret', name: 'ada' })).toBeDefined()
  expect(await auth.verify({ email: 'ada', password: 'secret', is_active: true })).toBeUndefined()

  const clients = [...users.map((user) => app.client().actingAs(user)), app.client()]
  const answers = (path: string) => Promise.all(clients.map((client) => client.get(path)))
  expect((await answers('/people/1')).map(({ status }) => status)).toEqual([200, 403, 200, 401])
  expect((await answers('/card/1')).map(({ text }) => text)).toEqual([
    'true',
    'false',
    'true',
    'false',
  ])

  expect(await runTenon(root.path, ['openapi:generate'])).toMatchObject({ code: 0 })
  const { paths, components } = JSON.parse(root.read('openapi.json'))
  expect(Object.keys(paths['/people/{person}'].get.responses)).toEqual(
    expect.arrayContaining(['401', '403', '429']),
  )
  expect([paths['/people/{person}'].get.security, components.securitySchemes.token]).toEqual([
    [{ token: [] }],
    { type: 'http', scheme: 'bearer' },
  ])
}, 90_000)

it('stops the boot for an unknown guard, ability or model', async () => {
  const mistakes = {
    'auth:tokn': 'no guard "tokn"',
    'can:veiw,person': 'no ability "veiw" on User',
    'can:view,persn': 'names no model',
    auth: 'has no session',
  }
  const actions = Object.keys(mistakes).map(
    (middleware, index) =>
      `@GetMapping('/${index}/{person}') @Middleware('${middleware}') at${index}(person: User) { return person }`,
  )
  const app = await generated({
    'app/people.ts': `${people("'web'")}
      @Controller() export class Mistakes { ${actions.join('\n')} }`,
  })
  const { code, stderr } = await runTenon(app.path, ['start'])
  expect(code).toBe(1)
  for (const message of Object.values(mistakes)) expect(stderr).toContain(message)
}, 90_000)
