import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { gzipSync } from 'node:zlib'
import { Context } from '@tenonjs/context'
import { HttpResponse, request } from '@tenonjs/http-message'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { exchange, gate, head, serve, until, wire, type Routes } from './transport-harness.js'

const JSON_TYPE = { 'content-type': 'application/json' }
const FORM_TYPE = { 'content-type': 'application/x-www-form-urlencoded' }
const echo: Routes = {
  'GET /': (request) => request.query(),
  'POST /': (request) => ({ body: request.body, raw: request.rawBody?.toString() }),
  'DELETE /': (request) => ({ body: request.body }),
}

function upload(content: string | Uint8Array, fields = {}) {
  const form = new FormData()
  for (const [name, value] of Object.entries(fields)) form.append(name, String(value))
  form.append('file', new Blob([content]), 'é.txt')
  return form
}

function watchTemporaryFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-spool-'))
  vi.stubEnv('TMPDIR', folder)
  onTestFinished(() => {
    vi.unstubAllEnvs()
    rmSync(folder, { recursive: true })
  })
  return () => readdirSync(folder)
}

describe('bodies', () => {
  it('arrive parsed and raw', async () => {
    const { post, get } = await serve(echo)
    const zipped = await post('/', gzipSync('{"a": 1}'), {
      ...JSON_TYPE,
      'content-encoding': 'gzip',
    })
    expect(await zipped.json()).toEqual({ body: { a: 1 }, raw: '{"a": 1}' })
    const latin = { 'content-type': `${FORM_TYPE['content-type']}; charset=iso-8859-1` }
    expect(await (await post('/', 'name=%E9', latin)).json()).toMatchObject({ body: { name: 'é' } })
    for (const method of ['POST', 'DELETE']) {
      const empty = await get('/', { method, headers: JSON_TYPE })
      expect([empty.status, (await empty.json()).body]).toEqual([200, undefined])
    }
  })

  it('nest the same in a query, a form and multipart', async () => {
    const { post, get } = await serve(echo)
    const fields = { 'a[0][n]': 'x', 'a[1][n]': 'é', 'seat[7]': 'y' }
    const expected = { a: [{ n: 'x' }, { n: 'é' }], seat: { 7: 'y' } }
    expect(await (await get(`/?${String(new URLSearchParams(fields))}`)).json()).toEqual(expected)
    for (const body of [new URLSearchParams(fields), upload('', fields)]) {
      expect((await (await post('/', body)).json()).body).toEqual(expected)
    }
  })

  it('are refused inside global middleware, naming the limit', async () => {
    const { post, get, errors } = await serve(echo, { limits: { uploads: '1kb' } })
    const bomb = gzipSync(Buffer.alloc(5e6))
    const cases: [Promise<Response>, number, string | RegExp][] = [
      [post('/', '{', JSON_TYPE), 400, 'not valid JSON'],
      [post('/', 'x'.repeat(5e6)), 413, 'limits.body'],
      [post('/', bomb, { 'content-encoding': 'gzip' }), 413, 'limits.body'],
      [post('/', upload(new Uint8Array(5e6))), 413, 'limits.uploads'],
      [post('/', 'a=1&'.repeat(1001), FORM_TYPE), 413, 'limits.fields'],
      [post('/', '['.repeat(9999), JSON_TYPE), 400, 'limits.jsonDepth'],
      [get(`/?a${'[b]'.repeat(11)}=1`), 400, 'limits.formDepth'],
      [post('/', 'a', { 'content-type': 'text/plain; charset=nope' }), 415, 'nope'],
      [post('/', 'a', { 'content-type': 'nonsense' }), 415, /media type/i],
      [post('/', 'a', { 'content-type': 'multipart/form-data' }), 400, 'boundary'],
      [get('/%zz'), 400, 'URL'],
    ]
    for (const [pending, status, text] of cases) {
      const response = await pending
      expect([response.status, response.headers.get('x-global')]).toEqual([status, 'yes'])
      expect(await response.text()).toMatch(text)
    }
    expect(errors()).toEqual([])
  })
})

it('answers 408 to headers or a body that stall, but lets a handler take its time', async () => {
  const routes = { ...echo, 'GET /slow': () => sleep(1800, 'done') }
  const { port, get } = await serve(routes, { limits: { requestTimeout: '500ms' } })
  const slow = get('/slow')
  for (const text of ['GET / HTTP/1.1\r\n', `${head('POST /', 'Content-Length: 9')}abc`]) {
    const { closed } = await wire(port, text)
    expect(await closed).toMatch(/^HTTP\/1.1 408 [^]*limits\.requestTimeout/)
  }
  expect(await (await slow).text()).toBe('done')
})

it('answers unusual and malformed request heads', async () => {
  const { port, errors } = await serve(echo)
  expect(await exchange(port, 'GET http://localhost/?a=1')).toContain('{"a":"1"}')
  for (const line of ['OPTIONS *', 'PROPFIND /none', 'GET //']) {
    expect(await exchange(port, line)).toMatch(/^HTTP\/1.1 40[04] [^]*x-global/)
  }
  expect(await exchange(port, 'GET /', `X: ${'a'.repeat(20_000)}`)).toMatch(/^HTTP\/1.1 431/)
  expect(await (await wire(port, 'hello\r\n\r\n')).closed).toMatch(/^HTTP\/1.1 400/)
  const badHost = await wire(port, 'GET / HTTP/1.0\r\nHost: a/b\r\n\r\n')
  expect(await badHost.closed).toContain('Host header')
  expect(errors()).toEqual([])
})

it('refuses a request that does not name one valid host', async () => {
  const routes: Routes = { 'GET /': (request) => request.url() }
  const { port } = await serve(routes, { trustProxy: ['loopback'] })
  for (const header of ['Host: b.test', 'hOST: localhost', 'X-Forwarded-Host: a/b']) {
    expect(await exchange(port, 'GET /', header)).toMatch(/^HTTP\/1.1 400 [^]*x-global[^]*Host/)
  }
  const asHost = async (host: string) =>
    (await wire(port, `GET / HTTP/1.0\r\nHost: ${host}\r\n\r\n`)).closed
  for (const host of ['a:b', '[', 'a:1:2']) expect(await asHost(host)).toMatch(/^HTTP\/1.1 400/)
  expect(await asHost('[::1]:80')).toMatch(/http:\/\/\[::1\]:80\/$/)
  expect(await exchange(port, 'GET http://target.test')).toMatch(/http:\/\/target.test\/$/)
})

describe('Expect: 100-continue', () => {
  const EXPECT = 'Expect: 100-continue'

  it('gets its 100 when the body is wanted', async () => {
    const { port } = await serve(echo)
    const headers = [EXPECT, 'Content-Type: text/plain', 'Content-Length: 2', 'Connection: close']
    const { socket, received, closed } = await wire(port, head('POST /', ...headers))
    await until(() => expect(received()).toBe('HTTP/1.1 100 Continue\r\n\r\n'))
    socket.write('hi')
    expect(await closed).toMatch(/^HTTP\/1.1 100 Continue\s+HTTP\/1.1 200 [^]*"body":"hi"/)
  })

  it.each([
    ['/', ['Content-Length: 2000000'], 413],
    ['/', ['Content-Length: 90000000', 'Content-Type: multipart/form-data; boundary=B'], 413],
    ['/', ['Content-Length: 2', 'Content-Encoding: nope'], 415],
    ['/missing', ['Content-Length: 2'], 404],
  ])('to %s with %j gets %i at once', async (path, headers, status) => {
    const { port } = await serve(echo)
    const answer = await (await wire(port, head(`POST ${path}`, EXPECT, ...headers))).closed
    expect(answer).toMatch(new RegExp(`^HTTP/1.1 ${status} [^]*connection: close`, 'i'))
  })
})

describe('uploads', () => {
  const unfinished = (path: string) =>
    head(`POST ${path}`, 'Content-Type: multipart/form-data; boundary=B', 'Content-Length: 9999') +
    '--B\r\nContent-Disposition: form-data; name=f; filename=f\r\n\r\nsome bytes'

  it('last until the handler and its clean-ups are done, even after a throw', async () => {
    let content
    const { post } = await serve({
      'POST /'(request) {
        Context.defer(() => (content = readFileSync(request.file('file')!.path, 'utf8')))
        throw new Error('failed')
      },
    })
    const temporary = watchTemporaryFiles()
    expect((await post('/', upload('abc'))).status).toBe(500)
    await until(() => expect(temporary()).toEqual([]))
    expect(content).toBe('abc')
  })

  it('are removed when the client leaves part-way', async () => {
    const { port, errors } = await serve(echo)
    const temporary = watchTemporaryFiles()
    const { socket } = await wire(port, unfinished('/'))
    await until(() => expect(temporary()).toHaveLength(1))
    socket.destroy()
    await until(() => expect(temporary()).toEqual([]))
    expect(errors()).toEqual([])
  })

  it('are not read for a path with no route', async () => {
    const { port } = await serve(echo, { methodOverride: true })
    const temporary = watchTemporaryFiles()
    const { received } = await wire(port, unfinished('/none'))
    await until(() => expect(received()).toMatch(/^HTTP\/1.1 404/))
    expect(temporary()).toEqual([])
  })
})

it.each([
  ['/', 413],
  ['/missing', 404],
])('lets a closing client finish sending to %s, and read its %i', async (path, status) => {
  const { port } = await serve({ 'POST /': () => 'ok' })
  const { socket, closed } = await wire(port)
  socket.pause().write(head(`POST ${path}`, 'Connection: close', 'Content-Length: 20000000'))
  const failure = await new Promise((resolve) => socket.write(Buffer.alloc(20e6), resolve))
  socket.resume()
  expect([failure ?? undefined, (await closed).slice(9, 12)]).toEqual([undefined, String(status)])
})

it('aborts the signal when the client leaves during a large whole body', async () => {
  let signal: AbortSignal | undefined
  const { port } = await serve({
    'GET /': (request) => ((signal = request.signal), Buffer.alloc(20e6)),
  })
  const { socket } = await wire(port, head('GET /'))
  socket.once('data', () => socket.destroy())
  await until(() => expect(signal?.aborted).toBe(true))
})

it('aborts the signal only when the client leaves early, pipelined requests too', async () => {
  const signals: AbortSignal[] = []
  const { port, get, http } = await serve({
    'GET /quick': ({ signal }) => void signals.push(signal),
    'GET /': ({ signal }) => sleep(60_000, signals.push(signal), { signal }).catch(() => {}),
  })
  await get('/quick')
  const { socket } = await wire(port, head('GET /').repeat(3))
  await until(() => expect(signals).toHaveLength(4))
  socket.destroy()
  await http.stop()
  expect(signals.map((signal) => signal.aborted)).toEqual([false, true, true, true])
})

it.each([
  [[], { ip: '127.0.0.1', secure: false, url: expect.stringMatching(/^http:\/\/127/) }],
  [['10.0.0.0/8'], { ip: '127.0.0.1', secure: false, url: expect.stringMatching(/^http:\/\/127/) }],
  [['loopback'], { ip: '10.0.0.2', secure: true, url: 'https://shop.test/' }],
  [['127.0.0.1', '10.0.0.0/8'], { ip: '192.0.2.2', secure: true, url: 'https://shop.test/' }],
])('believes proxy headers as far as trustProxy %j goes', async (trustProxy, expected) => {
  const { get } = await serve(
    { 'GET /': (request) => ({ ip: request.ip, secure: request.secure, url: request.url() }) },
    { trustProxy },
  )
  const headers = {
    'x-forwarded-for': '192.0.2.1, 192.0.2.2, 10.0.0.2',
    'x-forwarded-proto': 'https',
    'x-forwarded-host': 'shop.test',
  }
  expect(await (await get('/', { headers })).json()).toEqual(expected)
})

it("leaves out the port that a proxy adds to the client's address", async () => {
  const { get } = await serve({ 'GET /': (request) => request.ip }, { trustProxy: ['loopback'] })
  const addresses = {
    '192.0.2.1:50123': '192.0.2.1',
    '[2001:db8::1]:50123': '2001:db8::1',
    '[::ffff:192.0.2.1]': '192.0.2.1',
    '2001:db8::1:80': '2001:db8::1:80',
  }
  for (const [sent, ip] of Object.entries(addresses)) {
    expect(await (await get('/', { headers: { 'x-forwarded-for': sent } })).text()).toBe(ip)
  }
})

it.each([
  ['203.0.113.9:5000, 10.0.0.5:4000', '203.0.113.9'],
  ['203.0.113.9, [::ffff:10.0.0.5]:4000', '203.0.113.9'],
  ['[2001:db8::1]:1, [fd00::5]:4000,, 10.0.0.5', '2001:db8::1'],
  ['10.0.0.9, 203.0.113.9:5000', '203.0.113.9'],
  ['10.0.0.9:1, 10.0.0.5:2', '10.0.0.9'],
])('finds the client behind trusted proxies with ports: %s', async (chain, ip) => {
  const trustProxy = ['loopback', '10.0.0.0/8', 'fd00::/8']
  const { get } = await serve({ 'GET /': (request) => request.ip }, { trustProxy })
  expect(await (await get('/', { headers: { 'x-forwarded-for': chain } })).text()).toBe(ip)
})

describe('method override', () => {
  const method: Routes[string] = (request) => request.method
  const routes = { 'GET /': method, 'POST /': method, 'PUT /': method, 'DELETE /only': method }
  const answers = (...all: Promise<Response>[]) =>
    Promise.all(all.map(async (response) => (await response).text()))

  it('is off by default', async () => {
    const { post } = await serve(routes)
    expect(await answers(post('/?_method=PUT', '_method=PUT', FORM_TYPE))).toEqual(['POST'])
  })

  it('works from POST only, and never gives GET', async () => {
    const { post, get } = await serve(routes, { methodOverride: true })
    expect(
      await answers(
        post('/', '{}', { ...JSON_TYPE, 'x-http-method-override': 'PUT' }),
        post('/?_method=put', null),
        post('/only', '_method=delete', FORM_TYPE),
        post('/only', upload('x', { _method: 'DELETE' })),
        post('/', '_method=GET', FORM_TYPE),
        post('/', '_method[]=PUT', FORM_TYPE),
        get('/?_method=PUT'),
      ),
    ).toEqual(['PUT', 'PUT', 'DELETE', 'DELETE', 'POST', 'POST', 'GET'])
  })
})

it('keeps 1,000 interleaved requests each in its own context', async () => {
  let active = 0
  const crowded = gate()
  const ended: boolean[] = []
  const seen = () => `${request().header('x-id')}/${String(Context.get('id'))} `
  const { post, http } = await serve({
    async 'POST /'(own) {
      const id = Number(own.input('id'))
      const inherited = Context.has('id')
      Context.set('id', id)
      Context.defer(() => ended.push(seen() === `${id}/${id} `))
      if (++active === 100) crowded.open()
      await crowded.opened
      await sleep(id % 7)
      active--
      const first = inherited ? 'inherited' : seen()
      if (id % 2) return first + seen()
      return HttpResponse.stream(
        (async function* () {
          yield first + ' '.repeat(70_000)
          yield seen()
        })(),
      )
    },
  })
  const send = async (id: number) => {
    const headers = { 'x-id': String(id) }
    const response = await [
      () => post('/', JSON.stringify({ id }), { ...headers, ...JSON_TYPE }),
      () =>
        post('/', gzipSync(`id=${id}`), { ...headers, ...FORM_TYPE, 'content-encoding': 'gzip' }),
      () => post('/', upload('x', { id }), headers),
    ][id % 3]!()
    expect((await response.text()).trim().split(/ +/)).toEqual([`${id}/${id}`, `${id}/${id}`])
  }
  // Five in turn on each of 200 lanes, so that connections are reused too.
  const lanes = Array.from({ length: 200 }, async (_, lane) => {
    for (let turn = 0; turn < 5; turn++) await send(lane * 5 + turn)
  })
  await Promise.all(lanes)
  await http.stop()
  expect(ended).toEqual(Array.from({ length: 1000 }, () => true))
})
