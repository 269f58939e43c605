import { Auth } from '@tenonjs/auth'
import { afterAll, expect, test } from 'vitest'
import { body, boot, errors, holding, register, signUp } from './conduit.js'

const app = await boot()
afterAll(() => app.close())

test.each([
  'GET user',
  'PUT user',
  'POST profiles/x/follow',
  'DELETE profiles/x/follow',
  'GET articles/feed',
  'POST articles',
  'PUT articles/x',
  'DELETE articles/x',
  'POST articles/x/comments',
  'DELETE articles/x/comments/1',
  'POST articles/x/favorite',
  'DELETE articles/x/favorite',
])('%s needs a token, before anything else', async (route) => {
  const [method = '', path] = route.split(' ')
  const response = await app.request(method, `/api/${path}`)

  expect([response.status, response.headers.get('www-authenticate')]).toEqual([401, 'Token'])
  expect(response.json()).toEqual({ errors: { token: ['is missing'], body: ['token is missing'] } })
})

test('refuses a bad token even where none is needed', async () => {
  for (const token of [
    'nonsense',
    await app.container.get(Auth).issueJwt({ id: 'no-such-user' }),
  ]) {
    expect((await errors(holding(app, token).get('/api/articles'), 401)).token).toEqual([
      'is invalid',
    ])
  }
  await body(holding(app, '').get('/api/articles'))
})

test.each([
  ['email', '', "can't be blank"],
  ['email', 'ada@', 'is invalid'],
  ['username', ' ', "can't be blank"],
  ['username', undefined, "can't be blank"],
  ['username', 7, 'is invalid'],
  ['username', 'a\0', 'is invalid'],
  ['username', '\ud800', 'is invalid'],
  ['username', 'x'.repeat(101), 'is too long (maximum is 100 characters)'],
  ['password', '', "can't be blank"],
])('refuses the %s %j', async (field, value, message) => {
  expect(await errors(register(app, { [field]: value }), 422)).toEqual({
    [field]: [message],
    body: [`${field} ${message}`],
  })
})

test('files a problem under its field, however deep it lies', async () => {
  const ada = await signUp(app)

  expect((await errors(ada.post({ tagList: ['a', 1, 2] }), 422)).tagList).toEqual(['is invalid'])
  expect((await errors(app.post('/api/users'), 422)).user).toEqual(["can't be blank"])
})

test.each([
  ['articles?limit=0', 422],
  ['articles?limit=x', 422],
  ['articles?offset=-1', 422],
  ['articles?tag=a&tag=b', 422],
  ['articles?author=%00', 422],
  ['articles/%00', 422],
  ['nothing', 404],
  ['users', 405],
])('answers GET %s with %i, in the same shape', async (path, status) => {
  expect((await errors(app.get(`/api/${path}`), status)).body).toEqual([expect.any(String)])
})

test('answers unreadable JSON in the same shape', async () => {
  const answer = app.post('/api/users', {
    body: '{',
    headers: { 'content-type': 'application/json' },
  })

  expect((await errors(answer, 422)).body).toEqual([expect.stringContaining('JSON')])
})

test('does not boot with an unknown version of the specification', async () => {
  await expect(boot({ REALWORLD_VERSION: '3' })).rejects.toThrow('must be one of 1.0, 1.1, 2')
})

test('serves a page from another origin, refusals included', async () => {
  const page = app.client({ headers: { origin: 'https://client.example' } })
  const { status, headers } = await page.request('OPTIONS', '/api/user', {
    headers: {
      'access-control-request-method': 'PUT',
      'access-control-request-headers': 'authorization,content-type',
    },
  })

  expect(status).toBe(204)
  expect(headers.get('access-control-allow-headers')).toContain('authorization')
  expect((await page.get('/api/user')).headers.get('access-control-allow-origin')).toBe('*')
  await body(page.get('/api/tags/'))
})
