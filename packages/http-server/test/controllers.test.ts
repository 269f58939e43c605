import { Inject, Injectable } from '@tenonjs/container'
import { Context } from '@tenonjs/context'
import { HttpRequest, request, type Next } from '@tenonjs/http-message'
import {
  AutoController,
  Controller,
  DeleteMapping,
  GetMapping,
  HttpRouter,
  Middleware,
  PatchMapping,
  PostMapping,
  PutMapping,
  RequestMapping,
} from '@tenonjs/http-server'
import { describe, expect, it } from 'vitest'
import { boot, postJson, problemsOf, serve, type Setup } from './serve.js'

async function routesOf(classes: Setup['classes']) {
  const { app } = await boot({ classes })
  const routes = app.container.get(HttpRouter).routes()
  return routes.map(({ methods, path }) => `${methods.join('|')} ${path}`).toSorted()
}

const mark = (label: string) => (incoming: HttpRequest, next: Next) =>
  next(incoming.withAttribute('trail', [...incoming.attribute<string[]>('trail', []), label]))

describe('prefixes', () => {
  it('come from the name and the folders under controllers', async () => {
    @AutoController()
    class MyDataController {
      index() {}
    }
    @AutoController()
    class MydataController {
      index() {}
    }
    @Controller()
    class HTTPLog2Controller {
      @RequestMapping({ path: 'index', methods: 'get, put' }) index() {}
    }
    @Controller()
    class Report {
      @GetMapping() index() {}
    }
    expect(
      await routesOf({
        'app/controllers/demo/my-data.js': [MyDataController],
        'app/controllers/mydata.js': [MydataController],
        'app/controllers/backOffice/v1/log.js': [HTTPLog2Controller],
        'app/reports/report.js': [Report],
      }),
    ).toEqual([
      'GET /report',
      'GET|POST /demo/my_data/index',
      'GET|POST /mydata/index',
      'GET|PUT /back_office/v1/http_log2/index',
    ])
  })

  it('can be stated, and a leading slash ignores them', async () => {
    @Controller({ prefix: 'data/' })
    class Data {
      @PostMapping('a') @PutMapping('b') both() {}
      @PatchMapping('/absolute') absolute() {}
      @DeleteMapping('[/{id}]') optional() {}
      @RequestMapping('plain') plain() {}
      unmapped() {}
    }
    @Controller('/')
    class Home {
      @GetMapping() index() {}
      @PutMapping('[/{page}]') page() {}
    }
    expect(await routesOf([Data, Home])).toEqual([
      'DELETE /data[/{id}]',
      'GET /',
      'GET|POST /data/plain',
      'PATCH /absolute',
      'POST /data/a',
      'PUT /[{page}]',
      'PUT /data/b',
    ])
  })
})

describe('@Controller', () => {
  it('injects services, converts parameters and names routes', async () => {
    class Users {
      find = (id: number) => ({ id })
    }
    @Controller({ prefix: '/users' })
    class UserController {
      constructor(private readonly users: Users) {}
      @GetMapping('{id}', { name: 'users.show' })
      show(id: number, incoming: HttpRequest) {
        return { ...this.users.find(id), route: incoming.matchedRoute }
      }
    }
    const { json, app } = await serve({ classes: [UserController] })
    expect(await json('/users/7')).toEqual({
      id: 7,
      route: { pattern: '/users/{id}', name: 'users.show' },
    })
    expect(app.container.get(HttpRouter).url('users.show', { id: 7 })).toBe('/users/7')
  })

  it('inherits mappings, parameters and middleware', async () => {
    @Middleware(mark('base'))
    class Base {
      @GetMapping('{id}')
      @Middleware(mark('method'))
      show(id: number, incoming: HttpRequest) {
        return [this.constructor.name, id, incoming.attribute('trail')]
      }
    }
    @Controller('/posts')
    @Middleware(mark('child'))
    class Posts extends Base {}
    const { json } = await serve({ classes: [Base, Posts] })
    expect(await json('/posts/3')).toEqual(['Posts', 3, ['base', 'child', 'method']])
  })

  it('runs global, group, class, route and method middleware in order, each once', async () => {
    const global = mark('global')
    @Middleware(mark('class 1'), [mark('class 2')])
    @Middleware(global)
    class Trail {
      @Middleware(mark('method'))
      @Middleware(mark('urgent'), 5)
      show(incoming: HttpRequest) {
        return incoming.attribute('trail')
      }
    }
    const { json } = await serve({
      config: { middlewares: { global: { http: [global] }, aliases: { route: mark('route') } } },
      routes: (router) =>
        router.group('/a', (a) => a.get('/b', [Trail, 'show'], { middleware: ['route'] }), {
          middleware: [mark('group')],
        }),
    })
    expect((await json('/a/b')).join()).toBe('urgent,global,group,class 1,class 2,route,method')
  })

  it('reports misplaced decorators', async () => {
    class Forgotten {
      @GetMapping('a') a() {}
    }
    @Controller()
    class WithStatic {
      @GetMapping('a') static a() {}
    }
    @Controller()
    @AutoController()
    class Twice {}
    @Controller({ prefx: '/a' } as never)
    class Typo {}
    const problems = await problemsOf({ classes: [Forgotten, WithStatic, Twice, Typo] })
    expect(problems.map(({ message }) => message)).toEqual([
      expect.stringMatching(/Forgotten .* no controller/),
      expect.stringMatching(/WithStatic .* no instance method/),
      expect.stringMatching(/Twice .* twice/),
      expect.stringMatching(/Did you mean "prefix"[^]*app\/controllers\/all.js/),
    ])
  })

  it("never shows one of 1,000 interleaved requests another's context", async () => {
    @Injectable({ scope: 'scoped' })
    class Note {
      id?: string
    }
    @Injectable()
    class Reader {
      constructor(
        readonly current: HttpRequest,
        readonly note: Note,
      ) {}
    }
    @Controller('/')
    @Middleware(async (incoming: HttpRequest, next: Next) => {
      await new Promise(setImmediate)
      return next(incoming.withAttribute('id', incoming.route('id')))
    })
    class Echo {
      @Inject() reader!: Reader
      @PostMapping('{id}')
      async echo(id: string, note: Note) {
        note.id = id
        Context.set('id', id)
        await new Promise((resolve) => setTimeout(resolve, Number(id) % 7))
        const { current, note: shared } = this.reader
        return [current.attribute('id'), shared.id, request().input('id'), Context.get('id')]
      }
    }
    const { json } = await serve({ classes: [Echo] })
    const ids = Array.from({ length: 1000 }, (_, id) => String(id))
    const client = async () => {
      for (let id = ids.pop(); id; id = ids.pop()) {
        expect(await json(`/${id}`, postJson({ id }))).toEqual([id, id, id, id])
      }
    }
    await Promise.all(Array.from({ length: 100 }, client))
  })
})

describe('@AutoController', () => {
  const withFacts = (target: object, value: object) =>
    Object.defineProperty(target, Symbol.for('tenon.source-facts'), { value })

  it('exposes only the plain methods that the class itself declares', async () => {
    class Base {
      inherited() {}
      @GetMapping('mapped') inheritedMapped() {}
    }
    @AutoController('/a')
    class Auto extends Base {
      static onClass() {}
      field = () => {}
      get accessor() {
        return () => this.#hidden()
      }
      listAll() {}
      @PutMapping('{id}') update() {}
      _internal() {}
      __magic() {}
      dispose() {}
      #hidden() {}
    }
    expect(await routesOf([Auto])).toEqual(['GET|POST /a/listAll', 'PUT /a/{id}'])
  })

  it('refuses a class with private or protected methods', async () => {
    @AutoController()
    class Leaky {
      wipe() {}
    }
    withFacts(Leaky, { hiddenMethods: ['wipe'] })
    const [problem] = await problemsOf({ classes: [Leaky] })
    expect(problem!.code).toBe('TENON_UNSAFE_AUTO_CONTROLLER')
    expect(problem!.message).toContain('#wipe')
  })

  it('refuses a compiled class that does not say which methods are private', async () => {
    @AutoController()
    class Unknown {}
    @AutoController()
    class Known {}
    withFacts(Known, { hiddenMethods: [] })
    const problems = await problemsOf({
      classes: { 'dist/app/controllers/all.js': [Unknown, Known] },
      files: { 'tsconfig.json': {} },
    })
    expect(problems.map(({ message }) => message)).toEqual([
      expect.stringMatching(/Unknown[^]*tenon build/),
    ])
  })
})
