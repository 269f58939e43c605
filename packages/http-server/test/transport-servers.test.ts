import { once } from 'node:events'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { gzipSync } from 'node:zlib'
import compress from '@fastify/compress'
import swagger from '@fastify/swagger'
import { freePort } from '@tenonjs-internal/test-support/free-port'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { Context } from '@tenonjs/context'
import { HttpResponse } from '@tenonjs/http-message'
import type { FastifyInstance, FastifyReply } from 'fastify'
import { describe, expect, it } from 'vitest'
import { build, gate, head, serve, shared, until, wire } from './transport-harness.js'

it('gives each named server its own routes and plugins', async () => {
  const plugin = shared((it) =>
    it.addHook('onRequest', async (_, reply) => void reply.header('x-a', '1')),
  )
  const { addresses } = await serve(
    { 'GET /': () => 'public', 'GET / @admin': () => 'admin' },
    { servers: { admin: { port: 0 } }, plugins: [{ plugin, servers: ['admin'] }] },
  )
  const answers = addresses.map(async ({ name, url }) => {
    const response = await fetch(url)
    return [name, await response.text(), response.headers.get('x-a')]
  })
  expect(await Promise.all(answers)).toEqual([
    ['http', 'public', null],
    ['admin', 'admin', '1'],
  ])
})

it('serves and stops on localhost, which may be two addresses', async () => {
  const { get, http } = await serve(
    { 'GET /': () => 'ok' },
    { servers: { http: { host: 'localhost', port: 0 } } },
  )
  expect(await (await get('/')).text()).toBe('ok')
  await http.stop()
  await expect(get('/')).rejects.toThrow('fetch failed')
})

it('reports a taken port in one line, and then listens on none', async () => {
  const { port } = await serve({})
  const free = await freePort()
  const { http } = await build({}, { servers: { http: { port: free }, admin: { port } } })
  await expect(http.start()).rejects.toMatchObject({
    message: `TENON_LISTEN_FAILED: cannot listen on 127.0.0.1:${port}: the port is in use. Check server.servers.admin.`,
  })
  await expect(wire(free)).rejects.toThrow('ECONNREFUSED')
  await http.stop()
})

it('closes a connection that is idle for keepAliveTimeout, but none that is in use', async () => {
  const finish = gate()
  const { port } = await serve(
    { 'GET /': () => 'ok', 'GET /slow': () => finish.opened },
    { keepAliveTimeout: '1s' },
  )
  const [slow, chatty] = [await wire(port, head('GET /slow')), await wire(port)]
  const chatter = setInterval(() => chatty.socket.write(head('GET /')), 100)
  const idle = await wire(port, head('GET /'))
  expect(await idle.closed).toMatch(/keep-alive: timeout=1\r\n[^]*ok$/i)
  await sleep(100)
  clearInterval(chatter)
  finish.open()
  await until(() => expect(slow.received()).toMatch(/^HTTP\/1.1 204/))
  expect(chatty.socket.closed).toBe(false)
})

it('answers pipelined requests in order, with and without bodies', async () => {
  const { port } = await serve({
    'GET /{text}': (request) => sleep(20, `<${request.route('text')}>`),
    'POST /': (request) => `<${String(request.body)}>`,
  })
  const requests = [
    head('GET /a'),
    `${head('POST /', 'Content-Type: text/plain', 'Content-Length: 1')}b`,
    `${head('POST /none', 'Content-Length: 3')}xyz`,
    `${head('POST /', 'Content-Type: text/plain', 'Transfer-Encoding: chunked')}1\r\nc\r\n0\r\n\r\n`,
    head('GET /d', 'Connection: close'),
  ]
  const { closed } = await wire(port, requests.join(''))
  expect((await closed).match(/<\w>|405 Method/g)).toEqual([
    '<a>',
    '<b>',
    '405 Method',
    '<c>',
    '<d>',
  ])
})

describe('Fastify plugins', () => {
  const text = 'abc '.repeat(5000)

  it('@fastify/compress compresses bodies, streams and files, but no range', async () => {
    const { path } = tempApp({ 'big.txt': text })
    const { get, post } = await serve(
      {
        'GET /text': () => text,
        'GET /stream': () =>
          HttpResponse.stream([text], { headers: { 'content-type': 'text/csv' } }),
        'GET /file': () => HttpResponse.file(join(path, 'big.txt')),
        'POST /': (request) => request.body,
      },
      { plugins: [{ plugin: import('@fastify/compress'), options: { encodings: ['gzip'] } }] },
    )
    for (const target of ['/text', '/stream', '/file']) {
      const response = await get(target)
      expect([response.headers.get('content-encoding'), await response.text()]).toEqual([
        'gzip',
        text,
      ])
    }
    const headers = { range: 'bytes=0-1999', 'accept-encoding': 'gzip' }
    expect((await get('/file', { headers })).headers.get('content-encoding')).toBeNull()
    const zipped = { 'content-type': 'text/plain', 'content-encoding': 'gzip' }
    expect(await (await post('/', gzipSync('in'), zipped)).text()).toBe('in')
  })

  it('that list routes see their own, and not the catch-all', async () => {
    const own = shared((fastify) => fastify.get('/own', async () => fastify.swagger().paths))
    const { get } = await serve({}, { plugins: [swagger, own] })
    expect(Object.keys(await (await get('/own')).json())).toEqual(['/own'])
  })

  it('are heard whichever way they add a hook', async () => {
    const mark = async (_: unknown, reply: FastifyReply) => void reply.header('x-a', '1')
    const ways: ((fastify: FastifyInstance) => unknown)[] = [
      (fastify) => fastify.register(shared((inner) => inner.addHook('onRequest', mark))),
      (fastify) => fastify.addHook('onRoute', (route) => void (route.onRequest = mark)),
      (fastify) => fastify.addHook('onRegister', (inner) => void inner.addHook('onRequest', mark)),
    ]
    for (const way of ways) {
      const { get } = await serve({ 'GET /': () => 'ok' }, { plugins: [shared(way)] })
      expect((await get('/')).headers.get('x-a')).toBe('1')
    }
  })

  it('keep their own routes and parsers, and can refuse a request', async () => {
    const plugin = shared((fastify) => {
      fastify.post(
        '/own',
        { schema: { body: { type: 'object' } } },
        async (request) => request.body,
      )
      fastify.options('*', async () => 'preflight')
      fastify.addHook('preHandler', async ({ url }) => {
        if (url === '/no') throw Object.assign(new Error('Not you'), { statusCode: 401 })
      })
      fastify.addHook('onSend', async ({ url }) => {
        if (url === '/broken') throw new Error('secret')
      })
    })
    const { get, post } = await serve({ 'GET /broken': () => 'a' }, { plugins: [plugin] })
    const own = await post('/own', '{"a": 1}', { 'content-type': 'application/json' })
    expect(await own.text()).toBe('{"a":1}')
    expect((await post('/own', '1', { 'content-type': 'application/json' })).status).toBe(400)
    expect(await (await get('/any', { method: 'OPTIONS' })).text()).toBe('preflight')
    const refused = await get('/no')
    expect([refused.status, refused.headers.get('x-global')]).toEqual([401, 'yes'])
    const broken = await get('/broken')
    expect([broken.status, await broken.text()]).toEqual([500, 'Internal Server Error'])
  })

  it.each([
    [() => Promise.reject(new Error('no key')), 'no key'],
    [{ plugin: compress, servers: ['amdin'] }, 'no server "amdin"'],
  ])('stop the start if they cannot load', async (entry, reason) => {
    const { http } = await build({}, { plugins: [entry] })
    await expect(http.start()).rejects.toThrow(new RegExp(`server.plugins.0\\n.*${reason}`))
  })
})

describe('fetch() with no port', () => {
  it('takes the same path as a request on a socket', async () => {
    const { http } = await build(
      {
        'POST / @admin': (request) =>
          HttpResponse.json([
            request.ip,
            request.url(),
            request.file('f')?.size,
            Context.has('outer'),
          ])
            .withCookie('a', '1')
            .withCookie('b', '2'),
        'POST /': () => undefined,
        'GET /big': () => 'x'.repeat(3e6),
      },
      { servers: { admin: { port: 0 } } },
    )
    const body = new FormData()
    body.append('f', new Blob([new Uint8Array(2e6)]), 'f')
    const post = (init = {}) => new Request('https://shop.test/', { method: 'POST', ...init })
    const response = await Context.with('outer', 1, () =>
      http.fetch(post({ body }), { server: 'admin', ip: '192.0.2.1' }),
    )
    expect(await response.json()).toEqual(['192.0.2.1', 'https://shop.test/', 2e6, false])
    expect(response.headers.getSetCookie()).toHaveLength(2)
    expect((await http.fetch(post())).status).toBe(204)
    expect((await http.fetch(post({ body: 'x'.repeat(2e6) }))).status).toBe(413)
    expect(await (await http.fetch(new Request('http://a.test/big'))).text()).toHaveLength(3e6)
    await expect(http.fetch(post(), { server: 'x' })).rejects.toThrow('TENON_UNKNOWN_SERVER')
    await http.stop()
    await expect(http.fetch(post())).rejects.toThrow('TENON_SERVER_STOPPED')
  })

  it('streams, and aborts the request when the reader cancels', async () => {
    let aborted = false
    const { http } = await build({
      async *'GET /'({ signal }) {
        yield 'first'
        aborted = !!(await once(signal, 'abort'))
      },
    })
    const reader = (await http.fetch(new Request('http://a.test/'))).body!.getReader()
    expect(Buffer.from((await reader.read()).value).toString()).toBe('first')
    await reader.cancel()
    await until(() => expect(aborted).toBe(true))
  })

  it('does not let an unread answer hold up a shutdown', async () => {
    const { http } = await build({ 'GET /': () => 'x'.repeat(3e6) }, { shutdownTimeout: '10s' })
    await http.fetch(new Request('http://a.test/'))
    await expect(http.stop()).resolves.toBeUndefined()
  })
})
