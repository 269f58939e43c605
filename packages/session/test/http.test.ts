import { setTimeout as sleep } from 'node:timers/promises'
import { tempApp, type TempApp } from '@tenonjs-internal/test-support/temp-app'
import type { Application } from '@tenonjs/contracts'
import { createApp } from '@tenonjs/core'
import { HttpRequest, HttpResponse } from '@tenonjs/http-message'
import {
  CsrfMiddleware,
  MemorySessionStore,
  session,
  SessionManager,
  SessionMiddleware,
} from '@tenonjs/session'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { httpClient, ROUTES } from './http-client.js'

const PAGES = `
import { HttpResponse } from '@tenonjs/http-message'
import { Session, session } from '@tenonjs/session'
import { view } from '@tenonjs/view'
import shared from '../shared-routes.js'

class Visits {
  static inject = [Session]
  constructor(session) { this.session = session }
  async count(request) {
    await new Promise((resolve) => setImmediate(resolve))
    return [this.session.increment('visits'), request.session() === session(), session('name', 'none')]
  }
}

export default (router) => {
  shared(router)
  router.get('/bare', () => session().all())
  router.get('/bare-page', () => view('status'))
  router.group('', (web) => {
    web.get('/visits', [Visits, 'count'])
    web.get('/form', () => view('form'))
    web.get('/previous', () => ({ url: session().previousUrl() }))
    web.get('/own-cookie', () => (session({ a: 1 }), HttpResponse.empty().withCookie('theme', 'dark')))
    web.get('/cached', () => {
      session({ a: 1 })
      return HttpResponse.empty().withHeader('cache-control', 'public, max-age=60, s-maxage=600')
    })
    web.get('/stream', () => HttpResponse.stream((async function* () {
      yield 'late: '
      try { session({ late: true }) } catch (error) { yield error.code }
    })()))
    web.post('/form', (request) => {
      session().flashInput(request.all())
      session().flash('status', 'Try again')
      return HttpResponse.redirect(session().previousUrl() ?? '/')
    })
    web.any('/any/{rest:.*}', () => 'passed')
    web.get('/{page:.*}.html', () => HttpResponse.html('<p>page</p>'))
  }, { middleware: ['web'] })
}`

class SlowStore extends MemorySessionStore {
  static calls = 0

  override async read(id: string, ttlMs: number) {
    SlowStore.calls++
    return super.read(id, ttlMs)
  }

  override async swap(...args: Parameters<MemorySessionStore['swap']>) {
    SlowStore.calls++
    await sleep(20)
    return super.swap(...args)
  }
}

let folder: TempApp
let app: Application
let url: string

beforeAll(async () => {
  folder = tempApp(
    {
      'shared-routes.js': ROUTES,
      'config/routes.js': PAGES,
      'views/status.eta': `[<%= it.session('status') %>|<%= it.old('title') %>]`,
      'views/form.eta': `<%= it.csrfField() %><%~ it.csrfField() %> <%= it.csrfToken() %> <%~ include('status') %>`,
    },
    { packages: ['http-message', 'http-server', 'middleware', 'session', 'view'], keep: true },
  )
  const except = ['/any/hooks/*', (request: HttpRequest) => request.header('x-api') === 'yes']
  app = await createApp({
    basePath: folder.path,
    config: {
      logger: { level: 'fatal' },
      server: {
        servers: { http: { host: '127.0.0.1', port: 0 } },
        trustProxy: ['127.0.0.1'],
        methodOverride: true,
      },
      session: { driver: 'slow', drivers: { slow: SlowStore }, csrf: { except } },
    },
  })
  url = (await app.start())[0]!.url
})

afterAll(async () => {
  await app?.close()
  folder.remove()
})

const NAVIGATE = { headers: { accept: 'text/html' } }
const post = (fields: Record<string, string>) => ({
  method: 'POST',
  body: new URLSearchParams(fields),
})

async function callsOf(work: () => Promise<unknown>) {
  const before = SlowStore.calls
  await work()
  return SlowStore.calls - before
}

describe('the session middleware', () => {
  it('gives each visitor their own session, through a singleton too', async () => {
    const visit = async (name: string) => {
      const browser = httpClient(url)
      await browser.fetch(`/put/name/${name}`)
      await browser.fetch('/visits')
      expect(await browser.json('/visits')).toEqual([2, true, name])
    }
    await Promise.all(Array.from({ length: 20 }, (_, n) => visit(`user${n}`)))
  })

  it('saves to a slow store before a redirect, and before an error', async () => {
    const browser = httpClient(url)
    expect((await browser.fetch('/flash')).status).toBe(302)
    expect(await browser.json('/all')).toEqual({ status: 'saved' })
    const other = httpClient(url)
    expect((await other.fetch('/throw')).status).toBe(500)
    expect(await other.json('/all')).toEqual({ thrown: true })
  })

  it("sends a Secure cookie behind a TLS proxy, beside the response's own", async () => {
    const headers = { 'x-forwarded-proto': 'https' }
    const { cookies } = await httpClient(url).fetch('/own-cookie', { headers })
    expect(cookies).toEqual([
      expect.stringMatching(/^theme=dark/),
      expect.stringMatching(/^tenon_session=.*; Secure/),
    ])
  })

  it('keeps a response that carries the cookie out of shared caches', async () => {
    expect((await fetch(`${url}/cached`)).headers.get('cache-control')).toBe('private, max-age=60')
  })

  it('refuses a change made in a streamed body', async () => {
    expect((await httpClient(url).fetch('/stream')).text).toBe('late: TENON_SESSION_CLOSED')
  })

  it('says what is missing where it does not run, and still lets a layout render', async () => {
    expect(() => session()).toThrow(/TENON_NO_SESSION.*\n.*'web'/)
    expect((await httpClient(url).fetch('/bare')).status).toBe(500)
    expect((await httpClient(url).fetch('/bare-page')).text).toBe('[|]')
  })

  it('works alone, with new', async () => {
    const middleware = new SessionMiddleware(new SessionManager(new MemorySessionStore()))
    const csrf = new CsrfMiddleware()
    const handle = async () => HttpResponse.text(session().token())
    const send = (request: HttpRequest) =>
      middleware.process(request, (it) => csrf.process(it, handle))
    const page = await send(new HttpRequest())
    const form = { method: 'POST', headers: { cookie: page.header('set-cookie') } }
    expect((await send(new HttpRequest({ ...form, body: { _token: page.body } }))).status).toBe(200)
    await expect(async () => send(new HttpRequest(form))).rejects.toMatchObject({ status: 403 })
  })
})

describe('the previous URL', () => {
  it('starts no session, and costs a write only for a new page', async () => {
    const browser = httpClient(url)
    expect(await callsOf(() => browser.fetch('/a.html', NAVIGATE))).toBe(0)
    expect(browser.cookie).toBe('')
    await browser.fetch('/put/a/1')
    expect(await callsOf(() => browser.fetch('/a.html?q=1', NAVIGATE))).toBe(2)
    expect(await callsOf(() => browser.fetch('/a.html?q=1', NAVIGATE))).toBe(1)
    await browser.fetch('/b.html')
    await browser.fetch('/all', NAVIGATE)
    await browser.fetch('/throw', NAVIGATE)
    await browser.fetch('/b.html', { headers: { ...NAVIGATE.headers, 'sec-purpose': 'prefetch' } })
    expect(await browser.json('/previous')).toEqual({ url: '/a.html?q=1' })
  })

  it('never leads off the site', async () => {
    const browser = httpClient(url)
    await browser.fetch('/put/a/1')
    await browser.fetch(`${url}//example.com/a.html`, NAVIGATE)
    expect(await browser.json('/previous')).toEqual({ url: '/example.com/a.html' })
  })
})

describe('CSRF protection', () => {
  async function withToken() {
    const browser = httpClient(url)
    return { browser, token: (await browser.fetch('/token')).text }
  }

  it('takes a form there and back, with flash data and old input', async () => {
    const browser = httpClient(url)
    const { text } = await browser.fetch('/form', NAVIGATE)
    const [, , token] = /^(<input type="hidden" name="_token" value="(\w+)">)\1 \2 \[\|\]$/.exec(
      text,
    )!
    expect((await browser.fetch('/form', post({ _token: token!, title: '<b>' }))).status).toBe(302)
    expect((await browser.fetch('/form')).text).toContain('[Try again|&lt;b&gt;]')
    expect((await browser.fetch('/form')).text).toContain('[|]')
  })

  it('accepts the token in a header, a JSON body or a multipart form', async () => {
    const { browser, token } = await withToken()
    const form = new FormData()
    form.set('_token', token)
    const json = { 'content-type': 'application/json' }
    for (const init of [
      { method: 'DELETE', headers: { 'x-csrf-token': token } },
      { method: 'PUT', headers: json, body: JSON.stringify({ _token: token }) },
      { method: 'POST', body: form },
    ]) {
      expect((await browser.fetch('/any/a', init)).text).toBe('passed')
    }
  })

  it('answers 403 to any other token, and starts no session for it', async () => {
    const { browser, token } = await withToken()
    const refused = [
      browser.fetch('/any/a', { method: 'PATCH' }),
      browser.fetch('/any/a', post({ _token: (await withToken()).token })),
      browser.fetch('/any/a', post({ '_token[]': token })),
      browser.fetch('/any/a', post({ _method: 'DELETE' })),
      browser.fetch(`/any/a?_token=${token}`, post({})),
      httpClient(url).fetch('/any/a', post({ _token: token })),
      httpClient(url).fetch('/any/a', post({ _token: '' })),
    ]
    for (const answer of await Promise.all(refused)) {
      expect(answer).toMatchObject({ status: 403, cookies: [] })
    }
    expect((await browser.fetch('/any/a', post({ _method: 'GET' }))).text).not.toBe('passed')
  })

  it('lets safe methods and exempt requests through', async () => {
    const browser = httpClient(url)
    const answers = await Promise.all([
      ...['GET', 'HEAD', 'OPTIONS'].map((method) => browser.fetch('/any/a', { method })),
      browser.fetch('/any/hooks/pay', post({})),
      browser.fetch('/any/a', { method: 'POST', headers: { 'x-api': 'yes' } }),
    ])
    expect(answers.map(({ status }) => status)).toEqual(Array(5).fill(200))
    expect((await browser.fetch('/any/hooksy', post({}))).status).toBe(403)
  })
})
