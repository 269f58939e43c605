import { get } from 'node:http'
import { text as readText } from 'node:stream/consumers'
import { setTimeout } from 'node:timers/promises'
import { Injectable } from '@tenonjs/container'
import { TenonError } from '@tenonjs/contracts'
import { HttpError, HttpResponse, type HttpRequest, type Next } from '@tenonjs/http-message'
import { HttpServer, type ExceptionHandler, type HttpRouter } from '@tenonjs/http-server'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { postJson, serve } from './serve.js'

const BROWSER = { headers: { accept: 'text/html,application/xml;q=0.9,*/*;q=0.8' } }
const secret = new Error('password=<hunter2>', { cause: new Error('root cause') })

const throwing = (errors: Record<string, unknown>) => (router: HttpRouter) => {
  for (const [path, error] of Object.entries(errors)) router.get(path, () => Promise.reject(error))
}

afterEach(() => void vi.unstubAllEnvs())

describe('the default answer', () => {
  it('hides what a 500 is about, and logs it once for each request', async () => {
    const rethrow = async (request: HttpRequest, next: Next) => {
      throw (await next(request)).error
    }
    const { json, text, logged } = await serve({
      routes: throwing({ '/': secret }),
      config: { middlewares: { global: { http: [rethrow] } } },
    })
    expect(await json('/?token=1')).toEqual({ status: 500, message: 'Internal Server Error' })
    expect(await text('/', BROWSER)).not.toContain('hunter2')
    const line = { error: secret, method: 'GET', path: '/' }
    expect(logged().map(({ fields }) => fields)).toEqual([line, line])
  })

  it('shows the stack and cause with APP_DEBUG, as text', async () => {
    vi.stubEnv('APP_DEBUG', 'true')
    const { json, text } = await serve({ routes: throwing({ '/': secret }) })
    const { debug } = await json('/')
    expect(debug.message).toBe('password=<hunter2>')
    expect(debug.stack).toContain('root cause')
    expect(await text('/', BROWSER)).toContain('password=&#60;hunter2&#62;')
  })

  it('is JSON unless the client prefers HTML', async () => {
    const { send } = await serve({})
    const types = {
      '*/*': 'application/json',
      'image/png': 'application/json',
      'application/json, text/html': 'application/json',
      'text/html;q=0.1, application/json': 'application/json',
      ';;,=': 'application/json',
      'text/html': 'text/html',
      [BROWSER.headers.accept]: 'text/html',
    }
    for (const [accept, type] of Object.entries(types)) {
      const { headers } = await send('/', { headers: { accept } })
      expect(headers.get('content-type'), accept).toContain(type)
      expect(headers.get('vary')).toBe('Accept')
    }
  })

  it("gives an HttpError's status, message and headers, and logs only a 5xx", async () => {
    const options = { headers: { 'retry-after': '5' }, hint: 'private', cause: secret }
    const busy = new HttpError(503, 'Busy', options)
    const { send, text, logged } = await serve({
      routes: throwing({ '/busy': busy, '/no': new HttpError(403, '<No>') }),
    })
    const response = await send('/busy')
    expect(response.headers.get('retry-after')).toBe('5')
    expect(await response.json()).toEqual({
      status: 503,
      code: 'TENON_HTTP_ERROR',
      message: 'Busy',
    })
    expect(await text('/no', BROWSER)).toContain('<h1>403 &#60;No&#62;</h1>')
    expect(logged().map(({ fields }) => fields.error)).toEqual([busy])
  })

  it("trusts http-errors, but not another server's status", async () => {
    const { json, status } = await serve({
      routes: throwing({
        '/meant': Object.assign(new Error('Gone for good'), { status: 410, expose: true }),
        '/upstream': Object.assign(new Error('Upstream said no'), { status: 401 }),
        '/text': 'text',
        '/undefined': undefined,
        '/null': null,
      }),
    })
    expect(await json('/meant')).toEqual({ status: 410, message: 'Gone for good' })
    for (const path of ['/upstream', '/text', '/undefined', '/null']) {
      expect(await status(path), path).toBe(500)
    }
  })

  it("gives an exposed TenonError's code and summary, and logs only a 5xx", async () => {
    const error = (fields: object) =>
      Object.assign(
        new TenonError('TENON_NO_ROW', 'No such post', { hint: 'private', details: ['private'] }),
        fields,
      )
    const { json, text, logged } = await serve({
      routes: throwing({
        '/404': error({ status: 404, expose: true }),
        '/503': error({ status: 503, expose: true }),
        '/hidden': error({ status: 404, expose: false }),
        '/no-status': error({ expose: true }),
      }),
    })
    const shown = { code: 'TENON_NO_ROW', message: 'No such post' }
    expect(await json('/404')).toEqual({ status: 404, ...shown })
    expect(await text('/404', BROWSER)).toMatch(/^(?!.*private).*404 No such post/s)
    expect(await json('/hidden')).toEqual({ status: 404, message: 'Not Found' })
    expect(logged()).toEqual([])
    expect(await json('/503')).toEqual({ status: 503, ...shown })
    expect(await json('/no-status')).toEqual({ status: 500, message: 'Internal Server Error' })
    expect(logged()).toHaveLength(2)
  })

  it('keeps what a library attached out of the debug answer and the log', async () => {
    const attached = { status: 401, config: { headers: { authorization: 'CANARY' } } }
    const { text, logged } = await serve({
      routes: throwing({
        '/error': Object.assign(new Error('refused'), attached),
        '/object': attached,
      }),
      config: { exceptions: { debug: true } },
    })
    expect(await text('/error')).toMatch(/^(?!.*CANARY).*refused/s)
    expect(await text('/object')).not.toContain('CANARY')
    expect(JSON.stringify(logged()[1]!.fields)).not.toContain('CANARY')
  })

  it('passes through global middleware, with the error attached', async () => {
    const report = async (request: HttpRequest, next: Next) => {
      const response = await next(request)
      return response.withHeader('x-error', (response.error as HttpError).code ?? 'other')
    }
    const { send } = await serve({
      config: { server: { limits: { body: 10 } }, middlewares: { global: { http: [report] } } },
      routes: (router) => {
        router.post('/a', () => 'a')
        router.get('/bigint', () => ({ n: 1n }))
      },
    })
    const answer = async (path: string, init?: RequestInit) => {
      const { status, headers } = await send(path, init)
      return `${status} ${headers.get('x-error')} ${headers.get('allow')}`
    }
    for (const path of ['/%zz', '/%E9', '/%00']) {
      expect(await answer(path)).toBe('400 TENON_MALFORMED_URL null')
    }
    expect(await answer('/none')).toBe('404 TENON_ROUTE_NOT_FOUND null')
    expect(await answer('/a')).toBe('405 TENON_METHOD_NOT_ALLOWED POST')
    expect(await answer('/a', postJson('x'.repeat(20)))).toMatch(/^413 TENON_/)
    expect(await answer('/bigint')).toBe('500 TENON_INVALID_RESPONSE null')
  })

  it('does not log an error for a client that left', async () => {
    const leaving = new AbortController()
    const { send, logged } = await serve({
      routes: (router) =>
        router.get('/', ({ signal }) => {
          leaving.abort()
          return setTimeout(30_000, 'too late', { signal })
        }),
    })
    await expect(send('/', { signal: leaving.signal })).rejects.toThrow('aborted')
    const failures = () => logged('debug').filter(({ fields }) => fields.path === '/')
    await vi.waitFor(() => expect(failures()).toHaveLength(1), { timeout: 20_000 })
    expect(logged()).toEqual([])
  })

  it('carries the CORS headers when a handler throws', async () => {
    const { send } = await serve({
      routes: throwing({ '/': secret }),
      config: { middlewares: { global: { http: ['cors'] } }, cors: { origins: ['*'] } },
    })
    const { status, headers } = await send('/', { headers: { origin: 'https://example.com' } })
    expect([status, headers.get('access-control-allow-origin')]).toEqual([500, '*'])
  })
})

describe('the development page', () => {
  const files = {
    'node_modules/library/index.js': 'exports.call = (work) => work()',
    'config/routes.js': `import { TenonError } from '@tenonjs/contracts'
import { call } from 'library'
export default (router) => router.any('/fail[/{token}]', (request) => call(() => {
  const cause = new AggregateError([new Error('no <socket>'), request.input('note')], 'all failed')
  throw new TenonError('TENON_X', 'bad key ' + request.header('x-key'), { hint: 'Try this.', cause })
}))`,
  }
  const start = () => {
    vi.stubEnv('TENON_DEV', '1')
    return serve({ files })
  }

  it("shows the message, hint, causes, the app's source and the request without secrets", async () => {
    const { send } = await start()
    const response = await send('/fail/CANARY-0?page=2&api_key=CANARY-1', {
      method: 'POST',
      headers: {
        ...BROWSER.headers,
        'content-type': 'application/json',
        authorization: 'Bearer CANARY-2',
        cookie: 'id=CANARY-3',
        'x-key': 'CANARY-4',
        referer: 'http://localhost/reset/CANARY-5',
      },
      body: JSON.stringify({ user: { author: '<b>Ada', password: 'CANARY-6' }, smsCode: 'CANARY' }),
    })
    const page = await response.text()
    expect(page).toMatch(/<h1>bad key •+<\/h1>.*Try this.*Caused by.*all failed.*no &#60;socket/s)
    expect(page).toMatch(
      /open><summary><b>config.routes\.js:5:.*"failed".*throw new TenonError.*library.index\.js/s,
    )
    expect(page).toMatch(/page<\/th><td>2<.*user\.author<\/th><td>&#60;b&#62;Ada/s)
    expect(page).not.toContain('CANARY')
    expect([response.status, response.headers.get('cache-control')]).toEqual([500, 'no-store'])
  })

  it('reads no file that a message names, and survives a malformed query', async () => {
    vi.stubEnv('TENON_DEV', '1')
    const forged = new Error(`bad input\n    at f (${import.meta.filename}:1:1)`)
    forged.stack = `Error: ${forged.message}`
    const { text } = await serve({ routes: throwing({ '/': forged }) })
    const page = await text('/?a=%E9', BROWSER)
    expect([page.includes('<h1>bad input'), page.includes('class="source"')]).toEqual([true, false])
  })

  it('is for clients on this machine, with no proxy or other site between', async () => {
    const { app, send, json } = await start()
    const { url } = await send('/fail')
    const isShown = (headers: object) =>
      new Promise((resolve) => get(url, { headers: { ...BROWSER.headers, ...headers } }, resolve))
        .then((response) => readText(response as NodeJS.ReadableStream))
        .then((page) => page.includes('bad key'))
    for (const headers of [{}, { host: 'app.localhost:80' }, { origin: 'http://localhost:5173' }]) {
      expect(await isShown(headers), JSON.stringify(headers)).toBe(true)
    }
    for (const headers of [
      { host: 'shop.test' },
      { host: 'localhost.shop.test' },
      { origin: 'https://shop.test' },
      { origin: 'null' },
      { 'x-forwarded-for': '127.0.0.1' },
      { forwarded: 'for=192.0.2.1' },
      { 'x-real-ip': '192.0.2.1' },
      { via: '1.1 proxy' },
    ]) {
      expect(await isShown(headers), JSON.stringify(headers)).toBe(false)
    }
    const remote = await app.container.get(HttpServer).fetch(new Request(url), { ip: '192.0.2.1' })
    expect(await remote.json()).toEqual({ status: 500, message: 'Internal Server Error' })
    expect((await json('/fail')).debug.message).toContain('bad key')
  })

  it.each([
    ['1', 'production', {}, false],
    ['', 'development', {}, false],
    ['1', 'development', { devPage: false }, false],
    ['', 'development', { devPage: true }, true],
  ])('with TENON_DEV=%s in %s and %j is shown: %s', async (dev, mode, exceptions, shown) => {
    vi.stubEnv('TENON_DEV', dev).stubEnv('NODE_ENV', mode)
    const { text } = await serve({ files, config: { exceptions } })
    expect((await text('/fail', BROWSER)).includes('bad key')).toBe(shown)
  })
})

describe('exception handlers', () => {
  class OutOfStock extends Error {}

  it('are asked in order, per server, until one answers', async () => {
    class Texts {
      sorry = 'Sold out'
    }
    @Injectable()
    class StockHandler implements ExceptionHandler {
      constructor(private readonly texts: Texts) {}
      async handle(error: unknown) {
        if (error instanceof OutOfStock) return HttpResponse.text(this.texts.sorry, 409)
      }
    }
    const routes = throwing({ '/stock': new OutOfStock(), '/other': secret })
    const last = (_: unknown, request: HttpRequest) => ({ failed: request.pathname })
    const { send, text, json } = await serve({
      routes: (router) => [router, router.server('admin')].forEach(routes),
      config: {
        server: { servers: { admin: { port: 0 } } },
        exceptions: { handlers: { http: [StockHandler, last] } },
      },
    })
    expect(await text('/stock')).toBe('Sold out')
    const other = await send('/other')
    expect([other.status, await other.json()]).toEqual([500, { failed: '/other' }])
    expect((await json('/stock', {}, 'admin')).status).toBe(500)
  })

  it('fall to the next when one throws, which is logged', async () => {
    const failure = new Error('handler bug')
    const handlers = [
      () => Promise.reject(failure),
      (error: unknown) => Promise.reject(error),
      (error: unknown) => HttpResponse.text(String(error === secret), 502),
    ]
    const { text, logged } = await serve({
      routes: throwing({ '/': secret }),
      config: { exceptions: { handlers: { http: handlers } } },
    })
    expect(await text('/')).toBe('true')
    expect(logged().map(({ fields }) => fields.error)).toEqual([failure, secret])
  })

  it.each([
    [new OutOfStock(), 409, 'debug'],
    [new OutOfStock(), 302, 'debug'],
    [new OutOfStock(), 200, 'error'],
    [new OutOfStock(), 503, 'error'],
    [new HttpError(404), 500, 'error'],
    [new HttpError(404), 200, undefined],
  ])('that answer %s with %i have it logged at level %s', async (error, status, level) => {
    const handlers = [(same: unknown) => Promise.reject(same), () => HttpResponse.empty(status)]
    const { send, logged } = await serve({
      routes: throwing({ '/': error }),
      config: { exceptions: { handlers: { http: handlers } } },
    })
    expect((await send('/')).status).toBe(status)
    const has = (name: string) => logged(name).some(({ fields }) => fields.error === error)
    expect(['debug', 'error'].filter(has)).toEqual(level ? [level] : [])
  })

  it('see 404 and 405, and a 405 keeps its Allow header', async () => {
    const plain = (error: unknown) => HttpResponse.text('custom', (error as HttpError).status)
    const { send, text } = await serve({
      routes: (router) => router.get('/a', () => 'a'),
      config: { exceptions: { handlers: { http: [plain] } } },
    })
    expect(await text('/none')).toBe('custom')
    expect((await send('/a', { method: 'PUT' })).headers.get('allow')).toBe('GET, HEAD')
  })
})

describe('notFound and methodNotAllowed', () => {
  it('replace the answers, and keep the status for plain data', async () => {
    class Errors {
      missing(request: HttpRequest) {
        return request.is('app/*') ? HttpResponse.html('shell') : { missing: request.pathname }
      }
    }
    const { send } = await serve({
      routes: (router) => {
        router.get('/a', () => 'a')
        router.notFound([Errors, 'missing'])
        router.methodNotAllowed(() => 'wrong method')
      },
    })
    const answer = async (path: string, method = 'GET') => {
      const response = await send(path, { method })
      return [response.status, await response.text(), response.headers.get('allow')]
    }
    expect(await answer('/x')).toEqual([404, '{"missing":"/x"}', null])
    expect(await answer('/app/x')).toEqual([200, 'shell', null])
    expect(await answer('/a', 'PUT')).toEqual([405, 'wrong method', 'GET, HEAD'])
  })
})
