import { Inject } from '@tenonjs/container'
import { ServiceProvider, type CommandContext } from '@tenonjs/contracts'
import { HttpResponse, type HttpRequest, type Next } from '@tenonjs/http-message'
import { ConfigProvider, Controller, GetMapping, HttpRouter } from '@tenonjs/http-server'
import { describe, expect, it } from 'vitest'
import { boot, problemsOf, serve } from './serve.js'

const stamp = (name: string) => async (request: HttpRequest, next: Next) =>
  (await next(request)).withAddedHeader('x-stamp', name)

const twoServers = { servers: { admin: { port: 0 } } }

describe('handlers', () => {
  it('turn what they return into a response', async () => {
    const { send } = await serve({
      routes: (router) => {
        router.get('/hello[/{name}]', (request) => `Hello ${request.route('name', 'world')}`)
        router.get('/json', async () => ({ a: 1 }))
        router.get('/nothing', () => {})
      },
    })
    const answer = async (path: string, method = 'GET') => {
      const response = await send(path, { method })
      return [response.status, response.headers.get('content-type'), await response.text()]
    }
    expect(await answer('/hello')).toEqual([200, 'text/plain; charset=utf-8', 'Hello world'])
    expect(await answer('/hello/%D0%B0')).toEqual([200, 'text/plain; charset=utf-8', 'Hello а'])
    expect(await answer('/json')).toEqual([200, 'application/json; charset=utf-8', '{"a":1}'])
    expect(await answer('/json', 'HEAD')).toEqual([200, 'application/json; charset=utf-8', ''])
    expect(await answer('/nothing')).toEqual([204, null, ''])
  })

  it('can be named by text, in plain JavaScript', async () => {
    const controller = (label: string) =>
      `export class UserController { show(request, id) { return '${label} ' + id + request.method } }`
    const { text } = await serve({
      files: {
        'app/controllers/user.js': controller('top'),
        'app/controllers/admin/user.js': controller('admin'),
      },
      routes: (router) => {
        router.get('/a/{id}', 'UserController@show')
        router.get('/b/{id}', 'admin/UserController::show')
      },
    })
    expect([await text('/a/1'), await text('/b/2')]).toEqual(['top 1GET', 'admin 2GET'])
  })

  it("can be a resource or a group's default controller", async () => {
    class Photos {
      index() {
        return 'all'
      }
      update(id: string) {
        return `update ${id}`
      }
    }
    const { text } = await serve({
      routes: (router) => {
        router.resource('/photos', Photos, { only: ['index', 'update'] })
        router.group('/gallery', (gallery) => gallery.get('/', 'index'), { controller: Photos })
      },
    })
    expect(await text('/photos/3', { method: 'PATCH' })).toBe('update 3')
    expect([await text('/photos'), await text('/gallery')]).toEqual(['all', 'all'])
  })

  it('follow router.ignoreTrailingSlash on every server', async () => {
    const { text } = await serve({
      config: { router: { ignoreTrailingSlash: true }, server: twoServers },
      routes: (router) => router.server('admin').get('/a', () => 'a'),
    })
    expect(await text('/a/', {}, 'admin')).toBe('a')
  })
})

describe('view and redirect routes', () => {
  it('render with parameters and data', async () => {
    const { send } = await serve({
      packages: ['view'],
      files: { 'views/hello.eta': '<%= it.greeting %> <%= it.name %>' },
      routes: (router) => router.view('/hello/{name}', 'hello', { greeting: 'Hi' }),
    })
    const response = await send('/hello/%3Cb%3E')
    expect(response.headers.get('content-type')).toContain('text/html')
    expect(await response.text()).toBe('Hi &lt;b&gt;')
  })

  it('need the view to exist', async () => {
    const routes = (router: HttpRouter) => router.view('/', 'gone')
    const [withoutPackage] = await problemsOf({ routes })
    const [withoutFile] = await problemsOf({ routes, packages: ['view'] })
    expect(withoutPackage!.message).toContain('Install @tenonjs/view')
    expect(withoutFile!.message).toContain('cannot show the view "gone"')
  })

  it('redirect with parameters, which stay within the path', async () => {
    const { send } = await serve({
      routes: (router) => {
        router.redirect('/old', 'https://example.com/new', 308)
        router.redirect('/v1/{rest:.*}', '/{rest}')
      },
    })
    const target = async (path: string, method = 'GET') => {
      const response = await send(path, { method })
      return `${response.status} ${response.headers.get('location')}`
    }
    expect(await target('/old', 'POST')).toBe('308 https://example.com/new')
    expect(await target('/v1/a%20b/c%3Fd')).toBe('302 /a%20b/c%3Fd')
    expect(await target('/v1/a%2fb/%2500%252F')).toBe('302 /a%2Fb/%2500%252F')
    expect(await target('/v1//example.com')).toBe('302 /example.com')
    expect(await target('/v1/%5Cexample.com')).toBe('302 /%5Cexample.com')
  })
})

describe('route files and servers', () => {
  it('give each file its prefix, names and middleware, beside config/routes', async () => {
    const api = { path: 'routes/api', prefix: '/api', name: 'api.', middleware: ['api'] }
    const { send, text, app } = await serve({
      routes: (router) => router.get('/', () => 'home'),
      files: {
        'routes/api.js': `export default async (router, app) => {
          await null
          router.get('/title', () => app.config.get('title'), { name: 'title' })
          router.server('admin').get('/secret', () => 'secret')
        }`,
      },
      config: {
        title: 'T',
        server: twoServers,
        routing: { files: [api] },
        middlewares: { groups: { api: [stamp('api')] } },
      },
    })
    expect([await text('/'), await text('/api/title')]).toEqual(['home', 'T'])
    expect((await send('/')).headers.get('x-stamp')).toBeNull()
    expect((await send('/api/title')).headers.get('x-stamp')).toBe('api')
    expect((await send('/api/secret', {}, 'admin')).headers.get('x-stamp')).toBe('api')
    expect(app.container.get(HttpRouter).url('api.title')).toBe('/api/title')
  })

  it('load config/routes once when it is listed', async () => {
    const { status } = await serve({
      routes: (router) => router.get('/a', () => 'a'),
      config: { routing: { files: [{ path: 'config/routes.ts', prefix: '/v1' }] } },
    })
    expect([await status('/v1/a'), await status('/a')]).toEqual([200, 404])
  })

  it("keep each server's routes and global middleware apart", async () => {
    @Controller({ prefix: '/stats', server: 'admin' })
    class Stats {
      @GetMapping() index() {}
    }
    const { send, text, status } = await serve({
      classes: [Stats],
      config: { server: twoServers, middlewares: { global: { admin: [stamp('admin')] } } },
      routes: (router) => {
        router.get('/', () => 'public')
        router.server('admin', (admin) => admin.get('/', () => 'admin'))
      },
    })
    expect([await text('/'), await text('/', {}, 'admin')]).toEqual(['public', 'admin'])
    expect([await status('/stats'), await status('/stats', {}, 'admin')]).toEqual([404, 204])
    expect((await send('/')).headers.get('x-stamp')).toBeNull()
    expect((await send('/', {}, 'admin')).headers.get('x-stamp')).toBe('admin')
  })

  it('serve public files inside global middleware, where no route answers', async () => {
    const { send, text } = await serve({
      files: { 'public/a.txt': 'file a', 'public/b.txt': 'file b' },
      config: { middlewares: { global: { http: [stamp('global')] } } },
      routes: (router) => {
        router.get('/b.txt', () => 'route')
        router.post('/{anything}', () => 'posted')
        router.notFound(() => 'missing')
      },
    })
    expect([await text('/a.txt'), await text('/b.txt')]).toEqual(['file a', 'route'])
    expect((await send('/a.txt')).headers.get('x-stamp')).toBe('global')
  })

  it('share nothing between two applications', async () => {
    const one = await serve({ routes: (router) => router.get('/one', () => '1') })
    const two = await serve({})
    expect([await one.status('/one'), await two.status('/one')]).toEqual([200, 404])
  })
})

describe('mistakes', () => {
  it('are all reported at once', async () => {
    class Users {
      show() {}
    }
    class Needy {
      constructor(@Inject('missing') readonly missing: unknown) {}
      index() {}
    }
    const problems = await problemsOf({
      files: {
        'routes/empty.js': 'export const routes = 1',
        'routes/throws.js': 'export default () => { throw new Error("oops") }',
      },
      config: {
        routing: { files: ['routes/gone', 'routes/empty', 'routes/throws'] },
        middlewares: { global: { htpp: [stamp('x')] } },
        exceptions: { handlers: { http: [class NoHandle {}] } },
      },
      routes: (router) => {
        router.get('/a[/b]/c', () => '')
        router.get('/twice', () => '')
        router.get('/twice', () => '')
        router.server('nowhere').get('/', () => '')
        router.get('/m1', () => '', { middleware: ['nope'] })
        router.get('/m2', () => '', { middleware: ['nope'] })
        router.get('/method', [Users, 'shw' as never])
        router.get('/object', [Users, 'toString' as never])
        router.get('/class', 'Nobody@index')
        router.get('/handler', Users as never)
        router.get('/needy', [Needy, 'index'])
        router.redirect('/r1', '/{id}')
        router.redirect('/r2/{host}', 'https://{host}/')
        router.group('/api', (api) => api.notFound(() => ''))
      },
    })
    expect(problems.map(({ code }) => code)).toEqual([
      'TENON_INVALID_ROUTE_PATTERN',
      'TENON_DUPLICATE_ROUTE',
      'TENON_INVALID_HANDLER',
      ...Array<string>(3).fill('TENON_INVALID_ROUTE_FILE'),
      'TENON_INVALID_EXCEPTION_HANDLER',
      ...Array<string>(2).fill('TENON_UNKNOWN_SERVER'),
      'TENON_UNKNOWN_MIDDLEWARE',
      ...Array<string>(2).fill('TENON_UNKNOWN_ACTION'),
      'TENON_UNKNOWN_CONTROLLER',
      'TENON_INVALID_HANDLER',
      ...Array<string>(2).fill('TENON_INVALID_REDIRECT'),
      'TENON_UNRESOLVED_DEPENDENCY',
    ])
    const all = problems.map(({ message }) => message).join('\n')
    for (const part of ['Found in config/routes', 'mean "show"', 'mean "http"', 'oops']) {
      expect(all).toContain(part)
    }
  })

  it('include a class name that fits two classes', async () => {
    const source = 'export class Pages { index() {} }'
    const [problem] = await problemsOf({
      files: { 'app/controllers/a/pages.js': source, 'app/controllers/b/pages.js': source },
      routes: (router) => router.get('/', 'Pages@index'),
    })
    expect(problem!.message).toMatch(/names 2 classes[^]*a\/Pages[^]*b\/Pages/)
  })
})

describe('routes added later', () => {
  const providerOf = (define: (router: HttpRouter) => unknown) =>
    class extends ServiceProvider {
      boot() {
        define(this.container.get(HttpRouter))
      }
    }

  it("work from a provider's boot()", async () => {
    const providers = [providerOf((router) => router.get('/extra', () => 'extra'))]
    const { text } = await serve({ config: { providers } })
    expect(await text('/extra')).toBe('extra')
  })

  it("are checked when they come from a provider's boot()", async () => {
    const providers = [providerOf((router) => router.get('/', () => '', { middleware: ['nope'] }))]
    await expect(boot({ config: { providers } })).rejects.toThrow('TENON_UNKNOWN_MIDDLEWARE')
  })

  it('work, or throw at once, while the app serves', async () => {
    const { app, text, status } = await serve({})
    const router = app.container.get(HttpRouter)
    expect(() => router.get('/bad', () => 'open', { middleware: ['auth'] })).toThrow('"auth"')
    router.get('/late', () => HttpResponse.text('late'))
    expect([await text('/late'), await status('/bad')]).toEqual(['late', 404])
  })
})

describe('describe:routes', () => {
  async function describeRoutes() {
    class Users {
      show() {}
    }
    const pass = () => (request: HttpRequest, next: Next) => next(request)
    const aliases = { log: pass(), auth: pass(), first: pass() }
    const { app } = await boot({
      config: { server: twoServers, middlewares: { aliases, global: { http: ['log'] } } },
      routes: (router) => {
        const middleware = ['auth', { use: 'first', priority: 1 }]
        router.get('/api/users/{id}', [Users, 'show'], { name: 'users.show', middleware })
        router.addRoute(['GET', 'POST'], '/', () => '')
        router.server('admin').redirect('/old', '/new')
        router.notFound(() => '')
      },
    })
    const command = app.container.get<any>(ConfigProvider().commands![0] as never)
    return (options: CommandContext['options']) => {
      let printed: any
      const print = (...args: unknown[]) => (printed = args.at(-1))
      command.handle({ app, options, output: { json: print, table: print, line: print } })
      return printed
    }
  }

  it('shows middleware in running order, as a table or as JSON', async () => {
    const run = await describeRoutes()
    expect(run({ server: 'http' })).toEqual([
      ['http', 'GET', '/api/users/{id}', 'users.show', 'Users@show', 'first → log → auth'],
      ['http', 'GET|POST', '/', '', 'Closure', 'log'],
    ])
    expect(run({ json: true })[0]).toEqual({
      server: 'http',
      methods: ['GET'],
      path: '/api/users/{id}',
      name: 'users.show',
      handler: 'Users@show',
      middleware: ['first', 'log', 'auth'],
    })
  })

  it('filters by path and by server', async () => {
    const run = await describeRoutes()
    const paths = (options: object) => run({ ...options, json: true }).map(({ path }: any) => path)
    expect(paths({ path: 'api' })).toEqual(['/api/users/{id}'])
    expect(paths({ path: '/api/users/7' })).toEqual(['/api/users/{id}'])
    expect(paths({ server: 'admin' })).toEqual(['/old'])
    expect(run({ path: '/none' })).toBe('No routes found.')
    expect(() => run({ server: 'admn' })).toThrow('Did you mean "admin"')
  })
})
