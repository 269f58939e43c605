import { Router, type UrlParams } from '@tenonjs/router'
import { expect, it } from 'vitest'

function urlOf(pattern: string, params?: object) {
  const router = new Router()
  router.get(pattern, 'x', { name: 'it' })
  return router.url('it', params as UrlParams)
}

it.each([
  ['/users/{id:\\d+}', { id: 0 }, '/users/0'],
  ['/{a}/{b}', { a: 10n, b: false }, '/10/false'],
  ['/files/{name}', { name: 'a/b ?#%é' }, '/files/a%2Fb%20%3F%23%25%C3%A9'],
  ['/files/{path:.+}', { path: 'a/b c' }, '/files/a/b%20c'],
  ['/{path:.+}', { path: '/example.com' }, '/%2Fexample.com'],
  ['/{path:.+}', { path: '\\example.com' }, '/%5Cexample.com'],
  ['/café/@{user}/a:b', { user: 'x' }, '/caf%C3%A9/@x/a:b'],
  ['/u[/{id}[/{tab}]]', undefined, '/u'],
  ['/u[/{id}[/{tab}]]', { id: 1, tab: null }, '/u/1'],
  ['/u[/{id}[/{tab}]]', { id: 1, tab: 'x' }, '/u/1/x'],
  ['/foo[bar]', {}, '/foo'],
  ['/u/{id}', { id: 1, q: 'a&b', no: undefined }, '/u/1?q=a%26b'],
  ['/u', { tag: ['a', 'b'] }, '/u?tag%5B%5D=a&tag%5B%5D=b'],
])('builds %s with %o', (pattern, params, expected) => {
  expect(urlOf(pattern, params)).toBe(expected)
})

it.each([
  ['/u/{id}', {}, '"id" is missing'],
  ['/u/{toString}', {}, '"toString" is missing'],
  ['/u[/{id}[/{tab}]]', { tab: 'x' }, '"id" is missing'],
  ['/u/{id:\\d+}', { id: 'x' }, '"id" cannot be "x"'],
  ['/u/{id}', { id: '' }, '"id" cannot be ""'],
  ['/u/{id}', { id: NaN }, '"id" is the number NaN'],
  ['/u/{id}', { id: {} }, '"id" is an object'],
  ['/u/{id}', { id: '\ud800' }, '"id" is "\\ud800"'],
  ['/u/{id}', { id: 'a\0' }, '"id" cannot be'],
  ['/u/{id}', { id: '..' }, 'a segment would be'],
  ['/u/{path:.+}', { path: 'a/../b' }, 'a segment would be'],
  ['/{a}-{b}', { a: 'x', b: 'y-z' }, '"a" would not be read back'],
])('refuses %s with %o', (pattern, params, reason) => {
  expect(() => urlOf(pattern, params)).toThrow(
    `TENON_INVALID_URL_PARAMS: no URL for it (${pattern}): ${reason}`,
  )
})

it('suggests the nearest name', () => {
  const router = new Router()
  router.get('/', 'x', { name: 'users.show' })
  expect([router.has('users.show'), router.has('user.show')]).toEqual([true, false])
  expect(() => router.url('user.show')).toThrow(/TENON_UNKNOWN_ROUTE.*Did you mean "users.show"/s)
})
