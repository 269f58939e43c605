import { createReadStream } from 'node:fs'
import { join } from 'node:path'
import { PassThrough } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { HttpResponse, request } from '@tenonjs/http-message'
import { describe, expect, it } from 'vitest'
import { exchange, gate, head, serve, until, wire } from './transport-harness.js'

it('sends each kind of body, and only its headers for HEAD', async () => {
  const { get } = await serve({
    'GET /json': () => HttpResponse.json('é', 201).withCookie('a', '1').withCookie('b', '2'),
    'GET /bytes': () => new Uint8Array([1, 2, 3]).subarray(1),
    'GET /none': () => undefined,
    'GET /away': () => HttpResponse.redirect('/json', 303),
    'GET /web': () => Response.json({ a: 1 }, { status: 202 }),
    'GET /list': () => HttpResponse.stream(['a', '', Buffer.from('b')]),
  })
  const json = await get('/away')
  expect([json.status, await json.json()]).toEqual([201, 'é'])
  expect(json.headers.getSetCookie()).toHaveLength(2)
  expect((await get('/json', { method: 'HEAD' })).headers.get('content-length')).toBe('4')
  expect([...new Uint8Array(await (await get('/bytes')).arrayBuffer())]).toEqual([2, 3])
  expect((await get('/none')).status).toBe(204)
  const web = await get('/web')
  expect([web.status, await web.json()]).toEqual([202, { a: 1 }])
  expect(await (await get('/list')).text()).toBe('ab')
})

it.each([
  ['GET', HttpResponse.text('é').withHeader('content-length', 9), '2', 'é'],
  ['GET', HttpResponse.empty(200).withHeader('content-length', 9), '0', ''],
  ['GET', HttpResponse.text('abc', 204), undefined, ''],
  ['GET', HttpResponse.text('abc', 205), '0', ''],
  ['GET', HttpResponse.stream(['abc'], 205), '0', ''],
  ['GET', HttpResponse.empty(304), undefined, ''],
  ['GET', HttpResponse.text('abc').withHeader('transfer-encoding', 'chunked'), '3', 'abc'],
  ['HEAD', HttpResponse.text('abc'), '3', ''],
  ['HEAD', HttpResponse.empty(200).withHeader('content-length', 9), '9', ''],
  ['HEAD', HttpResponse.empty(200), undefined, ''],
])(
  'states a length that frames the answer (%s, case %#)',
  async (method, response, ...expected) => {
    const { port } = await serve({ 'GET /': () => response })
    const [top, body] = (await exchange(port, `${method} /`)).split('\r\n\r\n')
    const lengths = [...top!.matchAll(/^content-length: (\d+)/gim)].map((line) => line[1])
    expect([lengths.join() || undefined, Buffer.from(body!, 'latin1').toString()]).toEqual(expected)
  },
)

it('sends a content type as it was stated, and gives a body without one its own', async () => {
  const stated = { headers: { 'content-type': 'application/vnd.api+json' } }
  const { get } = await serve({
    'GET /stated': () => HttpResponse.json({}, stated),
    'GET /text': () => HttpResponse.empty(200).withBody('<b>'),
    'GET /bytes': () => HttpResponse.empty(200).withBody(Buffer.from('<b>')),
  })
  const types = ['/stated', '/text', '/bytes'].map(async (path) =>
    (await get(path)).headers.get('content-type'),
  )
  expect(await Promise.all(types)).toEqual([
    'application/vnd.api+json',
    'text/plain; charset=utf-8',
    'application/octet-stream',
  ])
})

it.each([{}, { 'content-length': 2 }])(
  'sends the same header bytes with any body, after %j',
  async (length) => {
    const disposition = 'attachment; filename="café.csv"'
    const options = { headers: { ...length, 'x-name': 'café', 'content-disposition': disposition } }
    const { get } = await serve({
      'GET /text': () => HttpResponse.text('é', options),
      'GET /bytes': () => HttpResponse.bytes(Buffer.from('é'), options),
      'GET /stream': () => HttpResponse.stream(['é'], options),
    })
    for (const path of ['/text', '/bytes', '/stream']) {
      const response = await get(path)
      expect([path, response.headers.get('x-name')]).toEqual([path, 'café'])
      const sent = response.headers.get('content-disposition')
      expect([path, sent, await response.text()]).toEqual([path, disposition, 'é'])
    }
  },
)

it.each(['/text', '/stream', '/file'])(
  'frames %s itself, whatever its headers say',
  async (path) => {
    const options = { headers: { 'transfer-encoding': 'chunked', trailer: 'x-sum' } }
    const { port } = await serve({
      'GET /text': () => HttpResponse.text('abc', options),
      'GET /stream': () => HttpResponse.stream(['abc'], options),
      'GET /file': () => HttpResponse.file(join(tempApp({ a: 'abc' }).path, 'a'), options),
    })
    const answer = await (await wire(port, `GET ${path} HTTP/1.0\r\n\r\n`)).closed
    expect(answer).toMatch(/^HTTP\/1.1 200[^]*\r\n\r\nabc$/)
    expect(answer).not.toMatch(/transfer-encoding|trailer/i)
  },
)

async function* slowly(...chunks: string[]) {
  for (const chunk of chunks) yield sleep(20, chunk)
}

describe('streams', () => {
  it('wait for a slow client, and close in their context when it leaves', async () => {
    let chunks = 0
    let closedFor: string | undefined
    const { port, errors } = await serve({
      async *'GET /'() {
        try {
          for (; chunks < 10_000; chunks++) yield Buffer.alloc(65_536)
        } finally {
          closedFor = request().pathname
        }
      },
    })
    const { socket } = await wire(port, head('GET /'))
    socket.pause()
    await until(async () => {
      const before = chunks
      await sleep(100)
      expect([chunks > 0, chunks]).toEqual([true, before])
    })
    expect(chunks).toBeLessThan(1000)
    socket.destroy()
    await until(() => expect(closedFor).toBe('/'))
    expect(errors()).toEqual([])
  })

  it('are closed if they are never sent', async () => {
    const [dropped, unread] = [new PassThrough(), new PassThrough()]
    const { get } = await serve({
      'GET /dropped': () => HttpResponse.stream(dropped).withBody('other'),
      'GET /unread': () => unread,
    })
    await get('/dropped')
    expect((await get('/unread', { method: 'HEAD' })).status).toBe(200)
    await until(() => expect([dropped.destroyed, unread.destroyed]).toEqual([true, true]))
  })

  it('answer 500 if they fail at once', async () => {
    const { get, errors } = await serve({
      'GET /missing': () => createReadStream('/no/such/file'),
      'GET /objects': () => HttpResponse.stream([{}] as never),
    })
    for (const path of ['/missing', '/objects']) {
      const response = await get(path)
      expect([response.status, response.headers.get('x-global')]).toEqual([500, 'yes'])
    }
    expect(errors().map((error) => error.code)).toEqual(['ENOENT', 'TENON_INVALID_STREAM'])
  })

  it('break the connection if they fail later, or miss their stated length', async () => {
    const began = gate()
    const { get, errors } = await serve({
      async *'GET /late'() {
        yield 'a'
        await began.opened
        throw new Error('late')
      },
      'GET /short': () => HttpResponse.stream(['a'], { headers: { 'content-length': 2 } }),
    })
    const late = await get('/late')
    began.open()
    await expect(late.text()).rejects.toThrow('terminated')
    await expect(get('/short').then((it) => it.text())).rejects.toThrow(TypeError)
    expect(errors().map((error) => error.message)).toEqual([
      'late',
      expect.stringContaining('fewer'),
    ])
  })

  it('never look whole if they outgrow their stated length', async () => {
    const { get } = await serve({
      'GET /': () =>
        HttpResponse.stream(slowly('a', 'b', 'c'), { headers: { 'content-length': 2 } }),
      'GET /exact': () =>
        HttpResponse.stream(slowly('a', 'b', ''), { headers: { 'content-length': 2 } }),
    })
    await expect((await get('/')).text()).rejects.toThrow('terminated')
    expect(await (await get('/exact')).text()).toBe('ab')
  })

  it('send their headers even if they fail straight after the first chunk', async () => {
    const { port } = await serve({
      async *'GET /'() {
        yield 'a'
        throw new Error('soon')
      },
    })
    expect(await exchange(port, 'GET /')).toMatch(/^HTTP\/1.1 200[^]*\r\n\r\n1\r\na\r\n$/)
  })

  it('reset an HTTP/1.0 connection if they fail, since closing it means done', async () => {
    const began = gate()
    const { port } = await serve({
      async *'GET /'() {
        yield 'first'
        await began.opened
        throw new Error('late')
      },
    })
    const { socket, received, closed } = await wire(port, 'GET / HTTP/1.0\r\n\r\n')
    await until(() => expect(received()).toContain('first'))
    began.open()
    await closed
    expect(socket.errored).toMatchObject({ code: 'ECONNRESET' })
  })

  it('of events close a quiet source, and hear its early error', async () => {
    const [quiet, made, unread, failed] = Array.from({ length: 4 }, () => new PassThrough())
    let cancelled = false
    const { port, errors } = await serve({
      'GET /quiet': () => HttpResponse.events(quiet!),
      'GET /made': () => HttpResponse.events(() => made!),
      'GET /unread': () => HttpResponse.events(unread!),
      'GET /web': () =>
        HttpResponse.events(new ReadableStream({ cancel: () => void (cancelled = true) })),
      'GET /failed': () => sleep(20, HttpResponse.events(failed!.destroy(new Error('early')))),
    })
    for (const line of ['GET /quiet', 'GET /made', 'HEAD /unread', 'GET /web', 'GET /failed']) {
      const { socket, received } = await wire(port, head(line))
      await until(() => expect(received()).toContain('200 OK'))
      socket.destroy()
    }
    await until(() => {
      expect([quiet!.destroyed, made!.destroyed, unread!.destroyed, cancelled]).not.toContain(false)
    })
    expect(errors()).toMatchObject([{ message: 'early' }])
  })

  it('deliver server-sent events as they happen', async () => {
    const connected = gate()
    const { port } = await serve({
      'GET /': ({ signal }) =>
        HttpResponse.events(async function* () {
          await connected.opened
          yield { event: 'hello', data: request().pathname }
          await sleep(60_000, undefined, { signal })
        }),
    })
    const { received } = await wire(port, head('GET /'))
    await until(() => expect(received()).toContain('content-type: text/event-stream'))
    connected.open()
    await until(() => expect(received()).toContain('event: hello\ndata: /\n\n'))
  })
})

describe('downloads', () => {
  const [before, modified] = ['Sun, 01 Jan 2023 00:00:00 GMT', 'Mon, 01 Jan 2024 00:00:00 GMT']

  async function serveFiles() {
    const { path } = tempApp({ '.data/100% é#?.csv': '0123456789', empty: '' })
    const file = join(path, '.data/100% é#?.csv')
    return serve({
      'GET /': () => HttpResponse.download(file, 'отчёт "1".csv'),
      'GET /empty': () => HttpResponse.download(join(path, 'empty')),
      'GET /own': () =>
        HttpResponse.file(file, { headers: { etag: '"v1"', 'last-modified': modified } }),
      'GET /gone': () => HttpResponse.file(file, 410),
      'GET /missing': () => HttpResponse.download(join(path, 'missing')),
      'GET /folder': () => HttpResponse.download(path),
    })
  }

  it('have a name, a type, a length and an ETag', async () => {
    const { get, port } = await serveFiles()
    const response = await get('/')
    expect(await response.text()).toBe('0123456789')
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'text/csv; charset=utf-8',
      'content-length': '10',
      'content-disposition': `attachment; filename="_____ _1_.csv"; filename*=UTF-8''%D0%BE%D1%82%D1%87%D1%91%D1%82%20%221%22.csv`,
    })
    const etag = response.headers.get('etag')!
    expect(await exchange(port, 'GET /', `If-None-Match: ${etag}`)).toMatch(/^HTTP\/1.1 304/)
    expect(await exchange(port, 'HEAD /')).toMatch(/content-length: 10\r\n[^]*\r\n\r\n$/)
    expect(await (await get('/empty')).text()).toBe('')
  })

  it.each([
    ['/', { range: 'bytes=2-4' }, 206, '234', 'bytes 2-4/10'],
    ['/', { range: 'bytes=-2' }, 206, '89', 'bytes 8-9/10'],
    ['/', { range: 'bytes=-300' }, 206, '0123456789', 'bytes 0-9/10'],
    ['/', { range: 'bytes=0-1, -300' }, 206, '0123456789', 'bytes 0-9/10'],
    ['/', { range: 'Bytes=8-300' }, 206, '89', 'bytes 8-9/10'],
    ['/', { range: 'bytes=-0' }, 416, '', 'bytes */10'],
    ['/', { range: 'bytes=4-2' }, 200, '0123456789', null],
    ['/', { range: 'bytes=a-b' }, 200, '0123456789', null],
    ['/empty', { range: 'bytes=-1' }, 200, '', null],
    ['/', { range: 'bytes=10-' }, 416, '', 'bytes */10'],
    ['/', { range: 'bytes=2-4', 'if-range': '"old"' }, 200, '0123456789', null],
    ['/', { 'if-match': '"old"' }, 412, '', null],
    ['/gone', { range: 'bytes=2-4' }, 410, '0123456789', null],
  ])('%s with %j is %i', async (path, headers, ...expected) => {
    const response = await (await serveFiles()).get(path, { headers })
    const range = response.headers.get('content-range')
    expect([response.status, await response.text(), range]).toEqual(expected)
  })

  it.each([
    [['If-None-Match: "v0", W/"v1"'], 304],
    [['If-None-Match: "v0"', `If-Modified-Since: ${modified}`], 200],
    [[`If-Modified-Since: ${modified}`], 304],
    [[`If-Modified-Since: ${before}`], 200],
    [['If-Match: "v1"'], 200],
    [['If-Match: "v0"'], 412],
    [[`If-Unmodified-Since: ${modified}`], 200],
    [[`If-Unmodified-Since: ${before}`], 412],
    [['Range: bytes=2-4', 'If-Range: "v1"'], 206],
    [['Range: bytes=2-4', 'If-Range: "v0"'], 200],
    [['Range: bytes=2-4', `If-Range: ${modified}`], 206],
    [['Range: bytes=2-4', `If-Range: ${before}`], 200],
  ])('with validators of their own answer %j with %i', async (headers, status) => {
    const answer = await exchange((await serveFiles()).port, 'GET /own', ...headers)
    expect(answer.slice(0, 12)).toBe(`HTTP/1.1 ${status}`)
  })

  it.each(['/missing', '/folder'])('%s is 404, and shows no path', async (path) => {
    const response = await (await serveFiles()).get(path)
    expect(response.status).toBe(404)
    expect(await response.text()).not.toContain('tenon-test')
  })
})

it('serves public files inside global middleware, and nothing else', async () => {
  const { path } = tempApp({
    'secret.txt': 'secret',
    'public/.env': 'secret',
    'public/route.txt': 'file',
    'public/é.css': 'a{}',
    'public/docs/index.html': 'index',
    'public/.well-known/a.txt': 'known',
  })
  const root = join(path, 'public')
  const { get, post, port } = await serve(
    { 'GET /route.txt': () => 'route' },
    { static: { root, maxAge: '1h' } },
  )
  expect(Object.fromEntries((await get('/é.css?v=1')).headers)).toMatchObject({
    'content-type': 'text/css; charset=utf-8',
    'cache-control': 'public, max-age=3600',
    'x-global': 'yes',
  })
  const texts = ['/docs/', '/.well-known/a.txt', '/route.txt'].map(async (it) =>
    (await get(it)).text(),
  )
  expect(await Promise.all(texts)).toEqual(['index', 'known', 'route'])
  for (const target of ['/', '/.env', '/../secret.txt', '/docs%2F..%2F..%2Fsecret.txt', '/a%00']) {
    expect(await exchange(port, `GET ${target}`)).toMatch(/^HTTP\/1.1 40[04]/)
  }
  expect((await post('/é.css', '')).status).toBe(404)
  const off = await serve({}, { static: { root, enabled: false } })
  expect((await off.get('/é.css')).status).toBe(404)
})
