import { Router } from '@tenonjs/router'
import { describe, expect, it } from 'vitest'

class Photos {
  show() {}
}

const listing = (router: Router) =>
  router.routes().map(({ methods, path, name }) => `${methods.join('|')} ${path} ${name}`)

describe('groups', () => {
  it.each([
    ['/user/', 'index', '/user/index'],
    ['/user/', '/index', '/user/index'],
    ['api', 'users', '/api/users'],
    ['/api', '/', '/api'],
    ['/api', '', '/api'],
    ['/', '/', '/'],
    ['', '/a', '/a'],
    ['/api', '[/{id}]', '/api[/{id}]'],
    ['/api/', '[{id}]', '/api[/{id}]'],
    ['/api', '/[{id}]', '/api[/{id}]'],
    ['/feed', '[.{format}]', '/feed[.{format}]'],
  ])('joins %j and %j', (prefix, path, expected) => {
    const route = new Router().group(prefix, (group) => group.get(path, 'x'))
    expect(route.path).toBe(expected)
  })

  it('nests prefixes, names, middleware, meta and the default controller', () => {
    const router = new Router()
    const outer = { name: 'admin.', middleware: ['a'], controller: Photos, meta: { x: 1, y: 1 } }
    router.group(
      '/{tenant}',
      (admin) => {
        admin.group(
          '/photos',
          (photos) => {
            photos.get('[/{id}]', 'show', { name: 'show', middleware: ['c'], meta: { y: 2 } })
            photos.post('/', 'Other@store')
          },
          { name: 'photos.', middleware: ['b'] },
        )
      },
      outer,
    )
    router.get('/after', 'show')
    const [show, store, after] = router.routes()
    expect(show).toEqual({
      methods: ['GET'],
      path: '/{tenant}/photos[/{id}]',
      handler: [Photos, 'show'],
      name: 'admin.photos.show',
      middleware: ['a', 'b', 'c'],
      parameters: [
        { name: 'tenant', optional: false },
        { name: 'id', optional: true },
      ],
      meta: { x: 1, y: 2 },
    })
    expect(store).toMatchObject({ handler: 'Other@store', name: undefined })
    expect(after).toMatchObject({ path: '/after', handler: 'show', middleware: [] })
  })

  it('keeps overlapping async groups apart', async () => {
    const router = new Router()
    const add = (prefix: string) =>
      router.group(prefix, async (group) => {
        await Promise.resolve()
        group.get('/x', 'x')
      })
    await Promise.all([add('/a'), add('/b')])
    expect(router.routes().map(({ path }) => path)).toEqual(['/a/x', '/b/x'])
  })

  it('hands out routers of a subclass, which keep its options', () => {
    class AppRouter extends Router {
      ping() {
        this.get('/ping', 'pong')
      }
    }
    const router = new AppRouter({ ignoreTrailingSlash: true })
    router.group('/a', (a) => a.group('/b', (b) => b.ping()))
    expect(router.find('GET', '/a/b/ping/').status).toBe('found')
  })
})

describe('resources', () => {
  it('adds the seven routes', () => {
    const router = new Router()
    router.resource('/photos', Photos)
    expect(listing(router)).toEqual([
      'GET /photos photos.index',
      'GET /photos/create photos.create',
      'POST /photos photos.store',
      'GET /photos/{id} photos.show',
      'GET /photos/{id}/edit photos.edit',
      'PUT|PATCH /photos/{id} photos.update',
      'DELETE /photos/{id} photos.destroy',
    ])
    expect(router.find('PATCH', '/photos/1')).toMatchObject({
      route: { handler: [Photos, 'update'] },
    })
  })

  it('takes only, except, name, parameter and middleware', () => {
    const router = new Router()
    router.resource('/users/{user}/photos', Photos, { only: ['index', 'show'], except: ['index'] })
    const [route] = router.resource('/p', Photos, {
      only: ['edit'],
      name: 'pics',
      parameter: 'photo:\\d+',
      middleware: ['auth'],
    })
    expect(listing(router)).toEqual([
      'GET /users/{user}/photos/{id} users.photos.show',
      'GET /p/{photo:\\d+}/edit pics.edit',
    ])
    expect(route!.middleware).toEqual(['auth'])
  })

  it('keeps create ahead of show under a variable prefix', () => {
    const router = new Router()
    router.resource('/{tenant}/photos', Photos)
    expect(router.find('GET', '/t/photos/create')).toMatchObject({
      route: { name: 'photos.create' },
    })
  })
})

describe('mistakes', () => {
  it.each([
    ['/a', '/a'],
    ['/a/{x}', '/a/:y'],
    ['/a/{x:\\d+}', '/a/{y:\\d+}'],
    ['/a', '/a[/{x}]'],
  ])('refuses %s and then %s', (first, second) => {
    const router = new Router()
    router.get(first, 'x')
    expect(() => router.get(second, 'x')).toThrow(
      `TENON_DUPLICATE_ROUTE: cannot add the route GET ${second}\n  GET ${first} already`,
    )
  })

  it('counts /a and /a/ as one only with ignoreTrailingSlash', () => {
    const addBoth = (router: Router) => ['/a', '/a/'].map((path) => router.get(path, 'x'))
    expect(addBoth(new Router())).toHaveLength(2)
    expect(() => addBoth(new Router({ ignoreTrailingSlash: true }))).toThrow('DUPLICATE_ROUTE')
  })

  it('keeps nothing of a refused route', () => {
    const router = new Router()
    router.get('/a', 'x', { name: 'a' })
    expect(() => router.addRoute(['POST', 'GET'], '/a', 'x')).toThrow('TENON_DUPLICATE_ROUTE')
    expect(() => router.post('/a', 'x', { name: 'a' })).toThrow('TENON_DUPLICATE_ROUTE_NAME')
    expect(router.find('POST', '/a').status).toBe('method-not-allowed')
    expect(router.routes()).toHaveLength(1)
  })

  it.each<[string, (router: any) => unknown]>([
    ['Did you mean "middleware"?', (router) => router.get('/', 'x', { middlewares: [] })],
    ['middleware must be a list', (router) => router.get('/', 'x', { middleware: 'auth' })],
    ['/a has no handler', (router) => router.get('/a', undefined)],
    ["route's path is a function", (router) => router.get(() => 1)],
    ['"GET,POST" is no HTTP method', (router) => router.addRoute('GET,POST', '/', 'x')],
    ['has no HTTP method', (router) => router.addRoute([], '/', 'x')],
    ['the group /a has no function', (router) => router.group('/a', { name: 'a' })],
    ['only.0 must be "index"', (router) => router.resource('/a', Photos, { only: ['list'] })],
    ['/a has no controller', (router) => router.resource('/a', undefined)],
    ['"ignoreTrailingSlash"?', () => new Router({ ignoreTrailingSlashes: true } as object)],
  ])('says: %s', (message, act) => {
    expect(() => act(new Router())).toThrow(message)
  })
})
