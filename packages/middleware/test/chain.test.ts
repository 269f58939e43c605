import { token } from '@tenonjs/contracts'
import { HttpRequest, HttpResponse, request, type Next } from '@tenonjs/http-message'
import { MiddlewareRegistry, type MiddlewareEntry } from '@tenonjs/middleware'
import { describe, expect, it } from 'vitest'
import { boot, client, ok, recover } from './fixtures.js'

const pass = (name: string) =>
  Object.defineProperty((given: HttpRequest, next: Next) => next(given), 'name', { value: name })
const [a, b, c] = [pass('a'), pass('b'), pass('c')]
const role = (given: HttpRequest, next: Next, ...roles: string[]) =>
  next(given.withAttribute('roles', roles))

const run = (entries: MiddlewareEntry[], handler: (given: HttpRequest) => unknown = ok) =>
  new MiddlewareRegistry({ aliases: { role } }).chain(entries).compose(handler, recover)(
    new HttpRequest(),
  )

describe('the running order', () => {
  const registry = new MiddlewareRegistry({
    global: { http: [a] },
    aliases: { first: a, role, admin: 'role:admin', early: { use: c, priority: 5 } },
    groups: { inner: [b, { use: c, priority: -1 }], outer: ['inner', 'first'] },
  })

  it.each<[MiddlewareEntry[], string[]]>([
    [
      [a, b, c],
      ['a', 'b', 'c'],
    ],
    [
      [a, b, { use: c, priority: 3 }],
      ['c', 'a', 'b'],
    ],
    [
      [a, b, 'first', a],
      ['a', 'b'],
    ],
    [
      [a, b, { use: b, priority: 1 }],
      ['b', 'a'],
    ],
    [['outer'], ['b', 'first', 'c']],
    [
      ['role', { use: 'inner', priority: 2 }],
      ['b', 'role', 'c'],
    ],
    [
      [a, 'early'],
      ['early', 'a'],
    ],
    [
      [a, { use: 'early', priority: 0 }],
      ['a', 'early'],
    ],
    [
      ['admin', 'role:admin', 'role:editor'],
      ['admin', 'role:editor'],
    ],
  ])('case %#', (entries, names) => {
    expect(registry.chain(entries).names).toEqual(names)
  })

  it("gives a server's global middleware", () => {
    expect(['http', 'constructor'].map((server) => registry.global(server))).toEqual([[a], []])
  })
})

describe('problems', () => {
  class NoProcess {
    handle() {}
  }
  class NeedsMissing {
    static inject = [token('Missing')]
    process = a
  }

  it.each<[unknown, RegExp]>([
    ['throtle:5,1m', /TENON_UNKNOWN_MIDDLEWARE.*GET \/x.*Did you mean "throttle"/s],
    ['toString', /TENON_UNKNOWN_MIDDLEWARE/],
    ['broken', /Used by GET \/x → broken/],
    ['ping', /TENON_MIDDLEWARE_CYCLE.*ping → pong → ping/s],
    ['both', /both an alias and a group/],
    ['broken:1', /A group takes none/],
    ['throttle:abc', /throttle:abc has wrong parameters.*limit must be a whole number/s],
    ['throttle:60,1', /window must be a duration/],
    ['throttle:0', /limit must be/],
    ['throttle:1,0s', /window must be a duration above zero/],
    ['throttle:1,1m,a,b', /at most 3/],
    ['cors:x', /takes no parameters/],
    [NoProcess, /NoProcess has no process method/],
    [NeedsMissing, /Missing/],
    [undefined, /no middleware.*but is undefined/s],
    [{ use: a, priorty: 1 }, /Did you mean "priority"/],
    [{ use: a, priority: NaN }, /priority must be a number/],
  ])('reports %s', async (entry, message) => {
    const groups = { ping: ['pong'], pong: ['ping'], broken: ['nothing'], both: [] }
    const app = await boot({ middlewares: { groups, aliases: { both: a } } })
    const chain = app.container.get(MiddlewareRegistry).chain([entry as string], 'GET /x')
    expect(chain.problems().map((problem) => problem.message)).toEqual([
      expect.stringMatching(message),
    ])
    expect(() => chain.compose(ok, recover)).toThrow('TENON_')
  })

  it('builds nothing to find them', async () => {
    class Counted {
      static built = 0
      serial = ++Counted.built
      process = a
    }
    const chain = (await boot()).container.get(MiddlewareRegistry).chain([Counted])
    expect([chain.problems(), Counted.built]).toEqual([[], 0])
  })

  it('stops the boot at a wrong section', async () => {
    await expect(boot({ middlewares: { alias: {} } })).rejects.toThrow('Did you mean "aliases"?')
  })
})

describe('the onion', () => {
  it('goes in and comes out in reverse, through every form', async () => {
    const log: string[] = []
    const around = (name: string) => async (given: HttpRequest, next: Next) => {
      log.push(`${name} in`)
      const response = await next(given)
      log.push(`${name} out`)
      return response
    }
    class Second {
      process = around('class')
    }
    await run([around('function'), Second, { process: around('object') }])
    expect(log.join()).toBe('function in,class in,object in,object out,class out,function out')
  })

  it('passes parameters', async () => {
    const response = await run(['role:admin, a:b'], (given) =>
      HttpResponse.json(given.attribute('roles')),
    )
    expect(response.body).toBe('["admin","a:b"]')
  })

  const failure = new Error('boom')
  const throws = () => {
    throw failure
  }
  const rejects = () => Promise.reject(failure)
  const stamp = async (given: HttpRequest, next: Next) => (await next(given)).withHeader('x', '1')

  it.each<[MiddlewareEntry[], () => unknown]>([
    [[], throws],
    [[a], rejects],
    [[throws], ok],
    [[a, rejects], ok],
    [[(given: HttpRequest, next: Next) => next(given).then(throws)], ok],
  ])('hands outer middleware a response for a throw, case %#', async (inner, handler) => {
    const response = await run([stamp, ...inner], handler)
    expect([response.status, response.header('x'), response.error]).toEqual([500, '1', failure])
  })

  it.each<[string, (given: HttpRequest, next: any) => unknown]>([
    ['NO_RESPONSE: the middleware sloppy returned undefined', (given, next) => void next(given)],
    ['NO_RESPONSE: the middleware sloppy returned undefined', async () => {}],
    ['NO_RESPONSE: the middleware sloppy returned an object', () => ({ error: 'no' })],
    ['INVALID_NEXT: the middleware sloppy gave next() undefined', (_, next) => next()],
  ])('says %s', async (message, sloppy) => {
    Object.defineProperty(sloppy, 'name', { value: 'sloppy' })
    expect((await run([sloppy as MiddlewareEntry])).body).toContain(message)
  })

  it("converts a handler's result, and recovers if that throws", async () => {
    const compose = (convert: (result: unknown) => HttpResponse) =>
      new MiddlewareRegistry().chain([]).compose(async () => 7, recover, convert)(new HttpRequest())
    expect((await compose((result) => HttpResponse.json(result))).body).toBe('7')
    expect((await compose(throws)).error).toBe(failure)
  })

  it('lets a middleware call next again', async () => {
    let calls = 0
    const retry = async (given: HttpRequest, next: Next) => {
      const first = await next(given)
      return first.error ? next(given) : first
    }
    expect((await run([retry, a], () => (++calls === 1 ? throws() : ok()))).status).toBe(200)
  })

  it('makes no promise that it does not need', () => {
    expect(run([])).toBeInstanceOf(HttpResponse)
    let innermost: unknown
    const spy = (given: HttpRequest, next: Next) => (innermost = next(given))
    expect(run([a, b, spy])).toBe(innermost)
  })

  it("keeps each request's context and scoped middleware to itself", async () => {
    const Secret = token<string>('Secret')
    class PerRequest {
      static inject = [Secret]
      #path = ''
      constructor(readonly secret: string) {}
      async process(given: HttpRequest, next: Next) {
        this.#path = given.path()
        await new Promise((resolve) => setTimeout(resolve, Number(this.#path) % 5))
        return next(given.withAttribute('seen', `${this.secret} ${this.#path}`))
      }
    }
    const app = await boot()
    app.container.singleton(Secret, () => Promise.resolve('async')).scoped(PerRequest)
    const send = await client(app, [a, PerRequest, b], () =>
      HttpResponse.text(request().attribute<string>('seen')!),
    )
    const numbers = [...Array(200).keys()]
    const responses = await Promise.all(numbers.map((n) => send({ url: `/${n}` })))
    expect(responses.map(({ body }) => body)).toEqual(numbers.map((n) => `async ${n}`))
  })

  it('takes an abstract class that is bound to an implementation', async () => {
    abstract class Auth {
      abstract process(): HttpResponse
    }
    const useValue = { process: () => HttpResponse.empty(401) }
    const send = await client(await boot({ dependencies: [{ provide: Auth, useValue }] }), [Auth])
    expect((await send()).status).toBe(401)
  })
})
