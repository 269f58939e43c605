import { LoggedIn, LoggedOut, LoginFailed } from '@tenonjs/auth'
import { EventDispatcher } from '@tenonjs/contracts'
import { Hasher } from '@tenonjs/crypto'
import type { TestResponse } from '@tenonjs/testing'
import { expect, it, vi } from 'vitest'
import { accountsApp, signIn } from './accounts-app.js'

const boot = accountsApp()
const cookie = (response: TestResponse, name: string) =>
  response.headers
    .getSetCookie()
    .find((one) => one.startsWith(`${name}=`))!
    .split(';')[0]!

it('gives a new session id, and leads back to the intended page', async () => {
  const { app } = await boot()
  expect((await app.get('/me')).status).toBe(401)
  const sentAway = await app.get('/me?tab=2', { headers: { accept: 'text/html' } })
  expect([sentAway.status, sentAway.headers.get('location')]).toEqual([303, '/login'])

  const response = await signIn(app)
  expect(response.json()).toEqual({ next: '/me?tab=2' })
  expect((await app.get('/me')).json()).toEqual({ id: 1, viaRemember: false })
  expect(cookie(response, 'tenon_session')).not.toBe(cookie(sentAway, 'tenon_session'))
  expect(
    (await app.client().get('/me', { headers: { cookie: cookie(sentAway, 'tenon_session') } }))
      .status,
  ).toBe(401)
})

it('remembers each device by itself, also in ten requests at once', async () => {
  const { app } = await boot()
  const [phone, laptop] = [app.client(), app.client()]
  const [first, second] = [
    await signIn(phone, { remember: true }),
    await signIn(laptop, { remember: true }),
  ]
  const later = (login: TestResponse) =>
    app.client().get('/me', { headers: { cookie: cookie(login, 'tenon_remember') } })

  for (const response of await Promise.all(Array.from({ length: 10 }, () => later(first))))
    expect(response.json()).toEqual({ id: 1, viaRemember: true })
  await phone.post('/logout', { csrf: true })
  const responses = [
    await phone.get('/me'),
    await later(first),
    await laptop.get('/me'),
    await later(second),
  ]
  expect(responses.map(({ status }) => status)).toEqual([401, 401, 200, 200])
})

it('ends the other sessions at a change of password, and keeps this one', async () => {
  const { app } = await boot()
  const [phone, laptop] = [app.client(), app.client()]
  await signIn(phone, { remember: true })
  await signIn(laptop, { remember: true })

  const renewed = cookie(await laptop.post('/password', { csrf: true }), 'tenon_remember')
  expect([(await phone.get('/me')).status, (await laptop.get('/me')).status]).toEqual([401, 200])
  expect((await app.client().get('/me', { headers: { cookie: renewed } })).status).toBe(200)
})

it('verifies a bcrypt hash from PHP, and then rehashes it', async () => {
  const { app, ada } = await boot()
  ada.password = '$2y$10$92IXUNpkjO0rOQ5byMi.Ye4oKoEa3Ro9llC/.og/at2.uheWG/igi'

  expect((await signIn(app, { password: 'password' })).status).toBe(200)
  expect(ada.password).toMatch(/^\$scrypt/)
  expect((await app.get('/me')).status).toBe(200)
})

it.each([1, ['correct horse'], { $ne: '' }, null, undefined])(
  'refuses %j as a password or an address',
  async (value) => {
    const { app } = await boot()
    for (const field of ['password', 'email'])
      expect((await signIn(app, { [field]: value })).status).toBe(422)
  },
)

it('throttles known and unknown accounts alike, and hashes for both', async () => {
  const { app } = await boot()
  const verify = vi.spyOn(app.container.get(Hasher), 'verify')
  for (const email of ['ada@example.com', 'nobody@example.com']) {
    verify.mockClear()
    const guesses = await Promise.all(
      Array.from({ length: 8 }, () => signIn(app.client(), { email, password: 'guess' })),
    )
    expect(guesses.filter(({ status }) => status === 429)).toHaveLength(3)
    expect(verify.mock.calls.length).toBeGreaterThanOrEqual(5)
  }
  expect((await signIn(app)).status).toBe(429)
  expect((await signIn(app, { email: 'bob@example.com' })).status).toBe(200)
})

it('announces what happens', async () => {
  const { app } = await boot()
  const dispatch = vi.spyOn(app.container.get(EventDispatcher), 'dispatch')
  await signIn(app, { password: 'guess' })
  await signIn(app)
  await app.post('/logout', { csrf: true })

  const kinds: unknown[] = [LoginFailed, LoggedIn, LoggedOut]
  expect(
    dispatch.mock.calls.map(([event]) => event.constructor).filter((kind) => kinds.includes(kind)),
  ).toEqual(kinds)
})

it('asks gates in routes and services, for a user that a test acts as', async () => {
  const { app, users } = await boot()
  for (const path of ['/reports', '/service']) {
    const clients = [
      app.client(),
      app.client().actingAs(users[1]!),
      app.client().actingAs(users[0]!),
    ]
    const statuses = await Promise.all(
      clients.map(async (client) => (await client.get(path)).status),
    )
    expect(statuses).toEqual([401, 403, path === '/reports' ? 200 : 204])
  }
  expect((await app.get('/me', { headers: { 'x-tenon-acting-as': '1' } })).status).toBe(401)
})

it('counts an IPv6 network as one address, in a burst too', async () => {
  const { app } = await boot({ throttle: { address: { limit: 3, window: '1m' } } })
  const guess = (index: number) =>
    signIn(app.client({ ip: `2001:db8::${index}` }), { email: `${index}@example.com` })
  const responses = await Promise.all([1, 2, 3, 4, 5, 6].map(guess))
  expect(responses.filter(({ status }) => status === 422)).toHaveLength(3)
})

it('gives no more guesses for signing in to an account with a similar name', async () => {
  const { app, users } = await boot()
  users[1]!.email = 'ADA@example.com'
  for (let guess = 0; guess < 4; guess++) await signIn(app.client(), { password: 'guess' })
  expect((await signIn(app.client(), { email: users[1]!.email })).status).toBe(200)
  await signIn(app.client(), { password: 'guess' })
  expect((await signIn(app.client())).status).toBe(429)
})

it('gives a remembered user a new session id, and keeps that session from the next user', async () => {
  const { app } = await boot()
  const visitor = app.client()
  await visitor.putSession({ basket: 1 })
  const planted = visitor.cookie('tenon_session')
  await signIn(app, { remember: true })
  visitor.setCookie('tenon_remember', app.cookie('tenon_remember')!)

  expect((await visitor.get('/me')).status).toBe(200)
  expect(visitor.cookie('tenon_session')).not.toBe(planted)
  await signIn(visitor, { email: 'bob@example.com' })
  expect((await visitor.session()).get('basket')).toBeUndefined()
})

it("makes the remember-me cookie Secure if the session's is", async () => {
  const { app } = await boot({}, {}, { session: { cookie: { secure: true } } })
  const cookies = (await signIn(app, { remember: true })).headers.getSetCookie()
  expect(cookies.find((one) => one.startsWith('tenon_remember='))).toMatch(/; Secure/i)
})

it.each([
  ['test', 'http://localhost:9999', 200],
  ['test', 'http://other.example', 500],
  ['staging', 'http://localhost:9999', 500],
])('with no APP_URL, under %s, a link for %s gets %i', async (NODE_ENV, origin, status) => {
  const { app } = await boot({}, { APP_URL: '', NODE_ENV, LOG_LEVEL: 'silent' })
  expect((await app.client({ origin }).get('/link')).status).toBe(status)
})
