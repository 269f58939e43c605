import { Router } from '@tenonjs/router'
import { expect, it } from 'vitest'

function find(router: Router, host?: string, method = 'GET', path = '/') {
  const match = router.find(method, path, host)
  return match.status === 'found' ? [match.route.handler, { ...match.params }] : match.status
}

it('tries a fixed host, then hosts with placeholders, then routes with none', () => {
  const router = new Router()
  router.get('/', 'any')
  router.get('/', 'tenant', { host: '{tenant}.example.com' })
  router.get('/', 'deep', { host: '{rest:.+}.example.com' })
  router.get('/', 'www', { host: 'WWW.example.com' })

  expect(find(router, 'www.example.com')).toEqual(['www', {}])
  expect(find(router, 'Acme.Example.com.:8080')).toEqual(['tenant', { tenant: 'acme' }])
  expect(find(router, 'a.b.example.com')).toEqual(['deep', { rest: 'a.b' }])
  for (const host of [undefined, 'example.com', 'a.example.com.evil.test', '[::1]:80']) {
    expect(find(router, host)).toEqual(['any', {}])
  }
})

it("gives a group's host to its routes, and answers 405 only on that host", () => {
  const router = new Router()
  router.group('/users', (users) => users.post('/{id}', 'save'), { host: '{tenant}.test' })

  expect(find(router, 'a.test', 'POST', '/users/7')).toEqual(['save', { tenant: 'a', id: '7' }])
  expect(find(router, 'a.test', 'GET', '/users/7')).toBe('method-not-allowed')
  expect(find(router, 'other', 'GET', '/users/7')).toBe('not-found')
})

it('builds a URL with its host, from values that cannot leave it', () => {
  const router = new Router()
  router.get('/{id}', 'show', { host: '{tenant}.test', name: 'show' })

  expect(router.url('show', { tenant: 'Acme', id: 7, page: 2 })).toBe('//acme.test/7?page=2')
  for (const tenant of ['evil.test/', 'a.b', 'user@evil', '', 'é']) {
    expect(() => router.url('show', { tenant, id: 7 })).toThrow('TENON_INVALID_URL_PARAMS')
  }
})

it.each(['https://a.test', 'a.test:80', 'a.test[.x]', 'a.test.', '{id}.test'])(
  'refuses the host %s',
  (host) => {
    expect(() => new Router().get('/{id}', 'show', { host })).toThrow('TENON_INVALID_ROUTE_PATTERN')
  },
)

it('refuses the same route twice on one host', () => {
  const router = new Router()
  router.get('/', 'a', { host: '{a}.test' })
  expect(() => router.get('/', 'b', { host: '{b}.test' })).toThrow('TENON_DUPLICATE_ROUTE')
})
