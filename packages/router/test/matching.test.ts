import { once } from 'node:events'
import { createServer } from 'node:http'
import { Router } from '@tenonjs/router'
import { describe, expect, it, onTestFinished } from 'vitest'

function paramsOf(pattern: string, path: string, options = {}) {
  const router = new Router(options)
  router.get(pattern, 'handler')
  const match = router.find('GET', path)
  return match.status === 'found' ? match.params : match.status
}

function handlerOf(router: Router, method: string, path: string) {
  const match = router.find(method, path)
  return match.status === 'found' ? match.route.handler : match.status
}

describe('the pattern grammar', () => {
  it.each([
    ['/', '/', {}],
    ['users', '/users', {}],
    ['/users/{id}', '/users/7', { id: '7' }],
    ['/users/{id}', '/users/', 'not-found'],
    ['/users/{id}', '/users/7/', 'not-found'],
    ['/users/{id}', '/Users/7', 'not-found'],
    ['/users/:id/posts/{post}', '/users/7/posts/8', { id: '7', post: '8' }],
    ['/jobs/{id}:cancel', '/jobs/7:cancel', { id: '7' }],
    ['/{ id : \\d+ }', '/7', { id: '7' }],
    ['/{id:\\d+}', '/7x', 'not-found'],
    ['/{id:^\\d+$}/x', '/7/x', { id: '7' }],
    ['/{lang:en|de}/x', '/end/x', 'not-found'],
    ['/{lang:^en$|^de$}/x', '/de/x', { lang: 'de' }],
    ['/{price:\\d+\\$}', '/5$', { price: '5$' }],
    ['/{year:\\d{4}}/{code:[a-z]{2,3}}', '/2024/abc', { year: '2024', code: 'abc' }],
    ['/{x:[}{]+}', '/%7B%7D', { x: '{}' }],
    ['/{slug:[a-z0-9]+(?:-[a-z0-9]+)*}', '/a-b-1', { slug: 'a-b-1' }],
    ['/{day:\\d{2}\\-\\d{2}}/{tag:[\\w-.]+}', '/01-02/a.b-c', { day: '01-02', tag: 'a.b-c' }],
    ['/{word:\\p{L}+}', '/%D0%B0%C3%A9', { word: 'аé' }],
    ['/{page:(?!admin).+}', '/admin/x', 'not-found'],
    ['/{page:(?!admin$)[a-z]+}', '/administer', { page: 'administer' }],
    ['/files/{path:.+}', '/files/a/b%0Ac', { path: 'a/b\nc' }],
    ['/files/{path:.*}', '/files/', { path: '' }],
    ['/{path:\\D+}/edit/{id}', '/a/b/edit/7', { path: 'a/b', id: '7' }],
    ['/{name}.{ext}', '/a.tar.gz', { name: 'a.tar', ext: 'gz' }],
    ['/{name}.json', '/axjson', 'not-found'],
    ['/v{major:\\d+}-{a}-{b}', '/v1-x-y-', { major: '1', a: 'x', b: 'y-' }],
    ['/u[/{id:\\d+}[/{tab}]]', '/u', {}],
    ['/u[/{id:\\d+}[/{tab}]]', '/u/1', { id: '1' }],
    ['/u[/{id:\\d+}[/{tab}]]', '/u/1/x', { id: '1', tab: 'x' }],
    ['/u/[{id}]', '/u/', {}],
    ['/foo[bar]', '/foobar', {}],
    ['[/{id}]', '/', {}],
    ['/{slug$post}/{constructor}', '/a/b', { slug$post: 'a', constructor: 'b' }],
  ])('%s on %s', (pattern, path, expected) => {
    expect(paramsOf(pattern, path)).toStrictEqual(expected)
  })

  it.each([
    '/a[/b]/c',
    '/a[/b][/c]',
    '/a[]',
    '/a[[/b]]',
    '/a[/b',
    '/a/b]',
    '/{x}/{x}',
    '/{x}[/:x]',
    '/{l:(en|de)}',
    '/{l:(?<n>a)}',
    '/{x:[z-a]}',
    '/{x:a)(b}',
    '/{x:}',
    '/{x',
    '/x}',
    '/{}',
    '/{1a}',
    '/{id?}',
    '/{__proto__}',
    '/users/:id?',
    '/files/*',
  ])('refuses %s by name', (pattern) => {
    expect(() => new Router().get(pattern, 'handler')).toThrow(
      `TENON_INVALID_ROUTE_PATTERN: cannot add the route ${pattern}:`,
    )
  })
})

describe('paths', () => {
  it.each([
    ['/files/{name}', '/files/a%2Fb', { name: 'a/b' }],
    ['/files/{name:[^/]+}', '/files/a%2fb', { name: 'a/b' }],
    ['/files/{a}.{b}', '/files/a%2Fb.c', { a: 'a/b', b: 'c' }],
    ['/a/b', '/a%2Fb', 'not-found'],
    ['/p/{x}', '/p/%D0%B0', { x: 'а' }],
    ['/p/{x}', '/p/%252F%2541', { x: '%2F%41' }],
    ['/p/{x}', '/p/a%3Fb%23c+d;e', { x: 'a?b#c+d;e' }],
    ['/p/{x}', '/p/%F0%9F%90%AF', { x: '🐯' }],
    ['/p/{x:\\d+}', '/%70/%31', { x: '1' }],
    ['/café/100%', '/caf%C3%A9/100%25', {}],
    ['/p/{x}', '/p/%zz', 'bad-url'],
    ['/p/{x}', '/p/%E9', 'bad-url'],
    ['/p/{x}', '/p/a%00', 'bad-url'],
    ['/p/{x}', '/p/%2500?q=%00', { x: '%00' }],
    ['/p/{x}', '/other/%', 'bad-url'],
    ['/p/{x}', '/p/1?q=%zz/x', { x: '1' }],
    ['/p/{x}', 'http://example.com/p/1?q', { x: '1' }],
    ['/', 'http://example.com?q', {}],
    ['/{x:.*}', '*', 'not-found'],
    ['/p', 'p', 'bad-url'],
    ['/p/{x}', `/p/${'t'.repeat(300)}`, { x: 't'.repeat(300) }],
  ])('%s on %s', (pattern, path, expected) => {
    expect(paramsOf(pattern, path)).toStrictEqual(expected)
  })

  it('finishes on a long run of separators', () => {
    expect(paramsOf('/{a}-{b}-{c}-{d}.html', `/${'-'.repeat(16_000)}`)).toBe('not-found')
  })

  it.each([
    ['/a', '/a/', {}],
    ['/a/', '/a', {}],
    ['/a[/]', '/a/', {}],
    ['/a/{id}/', '/a/1', { id: '1' }],
    ['/a/[{id}]', '/a', {}],
    ['/files/{path:.*}', '/files/', { path: '' }],
    ['/files/{path:.*}', '/files', { path: '' }],
    ['/files/{path:.*}', '/files/a/', { path: 'a' }],
    ['/', '/', {}],
    ['/a', '/a%2F', 'not-found'],
    ['/{path:.+}', '/', 'not-found'],
    ['/files/{path:.+}', '/files/', 'not-found'],
  ])('with ignoreTrailingSlash, %s on %s', (pattern, path, expected) => {
    expect(paramsOf(pattern, path, { ignoreTrailingSlash: true })).toStrictEqual(expected)
  })
})

describe('choosing a route', () => {
  it('prefers a static route, then the first registered', () => {
    const router = new Router()
    router.get('/users/{id:\\d+}', 'number')
    router.get('/{kind}/{name}', 'general')
    router.get('/users/{name}', 'specific')
    router.get('/users/me', 'static')
    const paths = ['/users/1', '/users/ann', '/users/me']
    expect(paths.map((path) => handlerOf(router, 'GET', path))).toEqual([
      'number',
      'general',
      'static',
    ])
  })

  it.each([
    [['/files/{path:.*}', '/{page}'], '/files/{path:.*}'],
    [['/files/{id:\\d*}', '/{all:.+}'], '/files/{id:\\d*}'],
    [['/{page}', '/files/{path:.*}'], '/{page}'],
    [['/files/{path:.*}', '/files'], '/files'],
  ])('keeps to that order with ignoreTrailingSlash: %j', (patterns, winner) => {
    const router = new Router({ ignoreTrailingSlash: true })
    for (const pattern of patterns) router.get(pattern, pattern)
    expect(handlerOf(router, 'GET', '/files/')).toBe(winner)
    expect(handlerOf(router, 'GET', '/files')).toBe(winner)
  })

  it('answers HEAD with the GET route unless there is a HEAD route', () => {
    const router = new Router()
    router.get('/a', 'get a')
    router.get('/b', 'get b')
    router.head('/b', 'head b')
    expect(handlerOf(router, 'HEAD', '/a')).toBe('get a')
    expect(handlerOf(router, 'head', '/b')).toBe('head b')
  })

  it('lists the allowed methods of every route that matches', () => {
    const router = new Router()
    router.addRoute(['purge', 'delete'], '/a/{id}', 'x')
    router.get('/a/1', 'x')
    router.put('/a/{id:[a-z]+}', 'x')
    expect(router.find('POST', '/a/1')).toEqual({
      status: 'method-not-allowed',
      allowed: ['GET', 'HEAD', 'DELETE', 'PURGE'],
    })
  })

  it('gives any() the methods that are still free', () => {
    const router = new Router()
    router.post('/a', 'post')
    router.any('/a', 'any')
    expect(handlerOf(router, 'POST', '/a')).toBe('post')
    for (const method of ['GET', 'HEAD', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']) {
      expect(handlerOf(router, method, '/a')).toBe('any')
    }
    expect(() => router.any('/a', 'again')).toThrow('TENON_DUPLICATE_ROUTE')
  })

  it('serves with node:http alone', async () => {
    const router = new Router<(params: Record<string, string>) => string>()
    router.get('/hello/{name}', ({ name }) => `Hello ${name}`)
    const server = createServer((request, response) => {
      const match = router.find(request.method!, request.url!)
      response.end(match.status === 'found' ? match.route.handler(match.params) : match.status)
    }).listen(0, '127.0.0.1')
    onTestFinished(() => void server.close())
    await once(server, 'listening')
    const { port } = server.address() as { port: number }
    const response = await fetch(`http://127.0.0.1:${port}/hello/Zoë?x=1`)
    expect(await response.text()).toBe('Hello Zoë')
  })
})
