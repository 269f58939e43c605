import { realpathSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { repoRoot, tempApp } from '@tenonjs-internal/test-support/temp-app'
import { startProcess } from '@tenonjs-internal/test-support/tenon-process'
import { createTestApp } from '@tenonjs/testing'
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest'

const folder = tempApp(
  {
    '.env': 'SESSION_DRIVER=redis\nWORD=file',
    'app/clock.js': 'export class Clock {}',
    'config/routes.js': `
    import { env } from '@tenonjs/core'
    import { HttpResponse } from '@tenonjs/http-message'
    import { afterResponse } from '@tenonjs/http-server'
    import { session } from '@tenonjs/session'
    import { readFileSync } from 'node:fs'
    export default (router) => {
      router.any('/echo', (request) => ({
        method: request.method, query: request.query(), name: request.input('user.name'), ip: request.ip,
        auth: request.header('authorization'), cookies: [request.cookie('a'), request.cookie('b')], word: env('WORD'),
      }))
      router.post('/upload', (request) => [request.input('title'), request.file('doc').clientFilename, readFileSync(request.file('doc').path, 'utf8')])
      router.get('/set', () => HttpResponse.redirect('/echo').withCookie('a', 'é 1').withCookie('b', '2', { path: '/other' }))
      router.get('/unset', () => HttpResponse.empty().withCookie('a', '', { maxAge: '0s' }))
      router.redirect('/again', '/echo', 307)
      const done = []
      const later = (name) => afterResponse(() => new Promise((resolve) => setTimeout(resolve, 100)).then(() => done.push(name)))
      router.get('/later/{name}', (request) => (later(request.route('name')), request.has('go') ? HttpResponse.redirect('/echo') : undefined))
      router.get('/done', () => done)
      router.redirect('/loop', '/loop')
      router.post('/note', () => session().flash('note', 'by ' + session().get('user')), { middleware: ['web'] })
    }`,
  },
  { packages: ['http-server', 'http-message', 'session'], keep: true },
)

let app
beforeAll(async () => {
  app = await createTestApp({
    basePath: folder.path,
    env: { WORD: 'test', SESSION_DRIVER: 'memory' },
    config: { x: 1 },
  })
})
afterAll(async () => {
  await app?.close()
  folder.remove()
})

test('waits for afterResponse work, also that of a redirect which it followed', async () => {
  await app.get('/later/a')
  expect((await app.get('/done')).json()).toEqual(['a'])
  await app.get('/later/b?go', { followRedirects: true })
  expect((await app.get('/done')).json()).toEqual(['a', 'b'])
})

test('many requests at once raise no warning', async () => {
  const warnings = []
  const collect = (warning) => warnings.push(warning.message)
  process.on('warning', collect)
  await Promise.all(Array.from({ length: 50 }, () => app.get('/echo')))
  process.off('warning', collect)
  expect(warnings).toEqual([])
})

test('sends JSON, forms, queries and files', async () => {
  const fields = { user: { name: 'A&B é' } }
  expect((await app.put('/echo', { json: fields })).json()).toMatchObject({
    method: 'PUT',
    name: 'A&B é',
    word: 'test',
  })
  expect(
    (await app.patch('/echo?a=1', { form: fields, query: { tags: ['x', 'y'] } })).json(),
  ).toMatchObject({
    name: 'A&B é',
    query: { a: '1', tags: ['x', 'y'] },
  })
  const upload = await app.post('/upload', {
    form: { title: 'CV' },
    files: { doc: new File(['text'], 'cv.txt') },
  })
  expect([upload.json(), app.config.get('x')]).toEqual([['CV', 'cv.txt', 'text'], 1])
})

test('each client keeps its own cookies, by path and expiry, across redirects', async () => {
  const client = app.client({ headers: { authorization: 'Token t' }, ip: '127.0.0.9' })
  expect((await client.get('/set', { followRedirects: true })).json()).toMatchObject({
    cookies: ['é 1', null],
    auth: 'Token t',
    ip: '127.0.0.9',
  })
  expect([client.cookie('a'), app.cookie('a')]).toEqual(['é 1', undefined])
  await client.get('/unset')
  client.setCookie('b', 'x;y')
  expect((await client.get('/echo')).json().cookies).toEqual([null, 'x;y'])
  expect(
    (
      await client.post('/again', { json: { user: { name: 'kept' } }, followRedirects: true })
    ).json().name,
  ).toBe('kept')
})

test('the session can be seeded and inspected, which uses no flash data up', async () => {
  const client = app.client()
  await client.putSession({ user: 'Ada' })
  expect((await client.post('/note')).status).toBe(403)
  expect((await client.post('/note', { csrf: true })).status).toBe(204)
  await client.putSession({ more: true })
  expect([(await client.session()).get('note'), (await client.session()).get('note')]).toEqual([
    'by Ada',
    'by Ada',
  ])
})

test('a method may be given in any case', async () => {
  expect((await app.request('patch', '/loop')).status).toBe(302)
})

test('mistakes in a test are explained', async () => {
  await expect(app.post('/echo', { json: 1, form: {} })).rejects.toThrow(/one body/)
  await expect(app.post('/echo', { jsno: 1 })).rejects.toThrow(/Did you mean "json"/)
  await expect(app.get('/loop', { followRedirects: true })).rejects.toThrow(/more than 10 times/)
  await expect(app.get('/echo', { json: {} })).rejects.toThrow(/a GET request has no body/)
  expect(() => app.client({ header: {} })).toThrow(/Did you mean "headers"/)
  expect(() => app.client({ origin: 'shop.test' })).toThrow(/must be an origin/)
  const empty = await app.get('/unset')
  expect(() => empty.json()).toThrow(/the 204 response is not JSON/)
  await expect(createTestApp({ binding: [] })).rejects.toThrow(/Did you mean "bindings"/)
  const bindings = [{ provide: class Clock {}, useValue: {} }]
  await expect(createTestApp({ basePath: folder.path, bindings })).rejects.toThrow(
    /the test's Clock is not the class/,
  )
})

function runVitest(project) {
  const vitest = realpathSync(join(repoRoot, 'node_modules/vitest'))
  symlinkSync(vitest, join(project.path, 'node_modules/vitest'))
  const args = [join(vitest, 'vitest.mjs'), 'run', '--testTimeout=30000']
  return startProcess(process.execPath, args, project.path).finished
}

test("under the plugin, a test of a plain JavaScript app imports the app's own class", async () => {
  const project = tempApp(
    {
      'app/clock.js': 'export class Clock {}',
      'dist/app/clock.test.js': 'throw new Error("a compiled copy of a test ran")',
      'vitest.config.js': `import { tenon } from '@tenonjs/testing/vitest'\nexport default { plugins: [tenon()] }`,
      'test/clock.test.js': `import { createTestApp } from '@tenonjs/testing'
      import { expect, test } from 'vitest'
      import { Clock } from '../app/clock.js'
      test('same class', { timeout: 50000 }, async () => expect((await createTestApp()).application.classes[0].target).toBe(Clock))`,
    },
    { packages: ['testing'] },
  )
  expect(await runVitest(project)).toMatchObject({ code: 0 })
})

test('under the plugin, import aliases resolve, and metadata may name a class that comes later', async () => {
  const project = tempApp(
    {
      'app/clock.ts': 'export class Clock {}',
      'app/alarm.ts': `import { Clock } from '@/clock'\nexport class Alarm extends Clock {}`,
      'vitest.config.js': `import { tenon } from '@tenonjs/testing/vitest'\nexport default { plugins: [tenon()] }`,
      'test/clock.test.ts': `import { createTestApp } from '@tenonjs/testing'
      import { expect, test } from 'vitest'
      import { Alarm } from '@/alarm'
      import { Clock } from '#app/clock.js'
      const Field = () => (_: object, __: string) => {}
      class Post { @Field() declare author: User; @Field() declare clock: Clock; @Field() by(user: User) {} }
      class User {}
      test('same classes', { timeout: 50000 }, async () => {
        expect((await createTestApp()).application.classes.map(({ target }) => target)).toEqual([Alarm, Clock])
        expect(Reflect.getMetadata('design:type', Post.prototype, 'clock')).toBe(Clock)
      })`,
    },
    { packages: ['testing'], typescript: true },
  )
  const tsconfig = JSON.parse(project.read('tsconfig.json'))
  Object.assign(tsconfig.compilerOptions, { module: 'preserve', paths: { '@/*': ['./app/*'] } })
  const manifest = { ...JSON.parse(project.read('package.json')), imports: { '#app/*': './app/*' } }
  project.write({ 'tsconfig.json': tsconfig, 'package.json': manifest })
  const { code, stderr } = await runVitest(project)
  expect(code, stderr).toBe(0)
})

test('tests get their own database and drivers, which .env.test can change', async () => {
  for (const name of ['DATABASE_URL', 'CACHE_DRIVER']) vi.stubEnv(name, undefined)
  vi.stubEnv('THROTTLE_DRIVER', 'real')
  onTestFinished(() => void vi.unstubAllEnvs())
  const project = tempApp({
    '.env': 'DATABASE_URL=mine\nCACHE_DRIVER=mine\nWORD=mine',
    '.env.test': 'CACHE_DRIVER=test\nTHROTTLE_DRIVER=test',
    'config/autoload/seen.js': `import { env } from '@tenonjs/core'
      export default ['DATABASE_URL', 'CACHE_DRIVER', 'THROTTLE_DRIVER', 'WORD'].map((name) => env(name))`,
  })
  await using other = await createTestApp({ basePath: project.path })
  expect(other.config.get('seen')).toEqual(['sqlite::memory:', 'test', 'real', 'mine'])
})
