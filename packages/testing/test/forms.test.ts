import { launchBrowser } from '@tenonjs-internal/test-support/browser'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { createTestApp, type TestAppOptions } from '@tenonjs/testing'
import { expect, it, onTestFinished } from 'vitest'

const files = {
  'views/join.eta': `<form method="post" action="<%= it.basePath %>/join" enctype="multipart/form-data">
<%= it.csrfField() %>
<input name="user[name]" value="<%= it.old('user[name]') %>">
<input name="password" type="password" value="<%= it.old('password') %>">
<input name="photo" type="file">
<input name="news" type="checkbox" <%= it.oldChecked('news', 'on', true) %>>
<input name="tags[]" type="checkbox" value="7" <%= it.oldChecked('tags[]', 7) %>>
<select name="plan"><option>free<option <%= it.oldSelected('plan', 'pro') %>>pro</select>
<p id="name"><%= it.errorFor('user[name]') %></p><p id="all"><%= it.errorsFor().length %></p>
<button>Join</button></form>`,
  'config/routes.js': `
import { view } from '@tenonjs/view'

const schema = (check) => ({ '~standard': { version: 1, vendor: 'test', validate(value) {
  const issues = check(value).filter(Boolean)
  return issues.length > 0 ? { issues } : { value }
} } })
const Join = schema(({ user, password = '' }) => [
  user?.name !== 'Ada' && { path: ['user', 'name'], message: 'Must be <Ada>' },
  password.length < 10 && { path: ['password'], message: 'Too short: "' + password + '"' },
])
const Filter = schema(({ page = '1' }) => [!/^\\d+$/.test(page) && { path: ['page'], message: 'No' }])
const join = async (request) => 'Welcome, ' + (await request.validate(Join)).user.name

export default (router) => {
  router.group('', (web) => {
    web.get('/join', () => view('join'))
    web.post('/join', join)
    web.get('/query', (request) => request.query())
    web.get('/list', (request) => request.validate(Filter))
  }, { middleware: ['web', 'forms'] })
  router.post('/pay', join, { middleware: ['web', 'forms:card'] })
  router.post('/plain', join, { middleware: ['web'] })
}`,
}

async function boot(config: TestAppOptions['config'] = {}) {
  const packages = ['http-message', 'http-server', 'middleware', 'session', 'view']
  const app = await createTestApp({ basePath: tempApp(files, { packages }).path, config })
  onTestFinished(() => app.close())
  return app
}

const form = { user: { name: 'Eve' }, password: 'CANARY' }

it('brings a browser back to its form, under a base path', async (context) => {
  const page = await (await launchBrowser(context)).newPage()
  const app = await boot({ server: { basePath: '/shop', servers: { http: { port: 0 } } } })
  const url = `${new URL((await app.application.start())[0]!.url).origin}/shop/join?ref=1`
  const field = (name: string) => page.locator(`[name="${name}"]`)
  const submit = () =>
    Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: 'Join' }).click()])
  const state = async () => ({
    url: page.url(),
    texts: await Promise.all(
      ['user[name]', 'password', 'plan'].map((name) => field(name).inputValue()),
    ),
    boxes: [await field('news').isChecked(), await field('tags[]').isChecked()],
    errors: await page.locator('p').allTextContents(),
  })

  await page.goto(url)
  const blank = { url, texts: ['', '', 'free'], boxes: [true, false], errors: ['', '0'] }
  expect(await state()).toEqual(blank)
  await field('user[name]').fill('"><b>Zoë')
  await field('password').fill('short')
  await field('photo').setInputFiles({
    name: 'a.txt',
    mimeType: 'text/plain',
    buffer: Buffer.from('a'),
  })
  await field('news').uncheck()
  await field('tags[]').check()
  await field('plan').selectOption('pro')
  await submit()
  expect(await state()).toEqual({
    url,
    texts: ['"><b>Zoë', '', 'pro'],
    boxes: [false, true],
    errors: ['Must be <Ada>', '2'],
  })
  expect(await page.context().cookies()).toMatchObject([{ path: '/shop' }])
  await page.goto(url)
  expect(await state()).toEqual(blank)
  await field('user[name]').fill('Ada')
  await field('password').fill('long enough')
  await submit()
  expect(await page.locator('body').textContent()).toBe('Welcome, Ada')
})

it('keeps no password, file or named field, even where a message quotes it', async () => {
  const app = await boot()
  const secrets = { card: 'CANARY', user: { name: 'Eve', new_pwd: 'CANARY' } }
  const files = { photo: new File(['CANARY'], 'a.txt') }
  await app.post('/pay', { form: { ...form, ...secrets }, files, csrf: true, from: '/join' })
  const session = await app.session()
  expect(['user', 'password', 'card', 'photo'].map((name) => session.old(name))).toEqual([
    { name: 'Eve' },
    undefined,
    undefined,
    undefined,
  ])
  expect(session.errors()).toEqual({ 'user.name': ['Must be <Ada>'], password: ['Too short: "…"'] })
  expect(session.all()).toEqual({})
})

it('goes back only to a page of this site', async () => {
  const app = await boot()
  const back = async (from: string) => {
    const { status, headers } = await app.post('/join', { form, csrf: true, from })
    return headers.get('location') ?? status
  }
  expect(await back('/join?step=2')).toBe('/join?step=2')
  expect(await back('http://localhost//other.test/a')).toBe('/other.test/a')
  expect(await back('https://other.test/a')).toBe(422)
  await app.get('/join?seen=1', { from: '/' })
  expect(await back('https://other.test/a')).toBe('/join?seen=1')
  const page = await app.post('/join', { form, csrf: true, from: '/join', followRedirects: true })
  expect(page.text).toMatch(/value="Eve".*Must be &lt;Ada&gt;/s)
})

it('leaves the 422 for scripts, for routes without it, and for input too large to keep', async () => {
  const app = await boot()
  const options = { form, csrf: true, from: '/join' }
  const answers = [
    await app.post('/join', { form, csrf: true }),
    await app.post('/join', { json: form, csrf: true, from: '/join' }),
    await app.post('/join', { ...options, headers: { 'x-requested-with': 'XMLHttpRequest' } }),
    await app.post('/plain', options),
    await app.post('/join', { ...options, form: { essay: 'é'.repeat(50_000) } }),
  ]
  expect(answers.map(({ status }) => status)).toEqual([422, 422, 422, 422, 422])
  expect((await app.session()).errors()).toEqual({})
})

it('sends a filter form back to its page, but never in a loop', async () => {
  const app = await boot()
  const status = async (from: string) => (await app.get('/list?page=x', { from })).status
  expect([
    await status('/list?page=2'),
    await status('/list?page=x'),
    await status('/join'),
  ]).toEqual([303, 422, 422])
})

it('counts the empty fields of a filter form as absent', async () => {
  const app = await boot()
  const query = 'text=&page=0&price[min]=&price[max]=9&size[min]=&tags[]=&tags[]=a&ids[]='
  expect((await app.get('/list?page=')).status).toBe(200)
  expect(await (await app.get(`/query?${query}`)).json()).toEqual({
    page: '0',
    price: { max: '9' },
    tags: ['a'],
  })
})
