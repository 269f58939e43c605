import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync, statSync } from 'node:fs'
import http from 'node:http'
import https from 'node:https'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { connect } from 'node:tls'
import { createAuthority } from '@tenonjs-internal/test-support/certificates'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { afterAll, describe, expect, it } from 'vitest'
import { build, gate, head, serve, until, wire, type Routes } from './transport-harness.js'

const origin: Routes = { 'GET /': (request) => `${request.ip} ${request.url()}` }

async function ask(client: typeof http | typeof https, options: https.RequestOptions) {
  const [response] = await once(client.get({ agent: false, ...options }), 'response')
  return text(response)
}

describe('tls', () => {
  const authority = createAuthority()
  const { ca } = authority
  const { cert, key, certFile, keyFile } = authority.issue('127.0.0.1')
  const withTls = (tls: object) => ({ servers: { http: { port: 0, tls } } })
  afterAll(() => authority.remove())

  it.each([
    ['text', { cert, key }],
    ['bytes', { cert: Buffer.from(cert), key: Buffer.from(key) }],
    ['files', { cert: certFile, key: keyFile }],
  ])('serves HTTPS from %s, and no plain HTTP', async (_, tls) => {
    const { port, addresses, http: server } = await serve(origin, withTls(tls))
    const url = `https://127.0.0.1:${port}`
    expect(addresses[0]!.url).toBe(url)
    expect(await ask(https, { host: '127.0.0.1', port, ca })).toBe(`127.0.0.1 ${url}/`)
    expect(await (await wire(port, head('GET /'))).closed).not.toContain('HTTP/')
    expect((await server.fetch(new Request('https://a.test/'))).status).toBe(200)
  })

  it('can require a client certificate', async () => {
    const { port } = await serve(origin, withTls({ cert, key, ca, requestCert: true }))
    const target = { host: '127.0.0.1', port, ca }
    const client = authority.issue('client.test')
    expect(await ask(https, { ...target, ...client })).toContain('https://')
    await expect(ask(https, target)).rejects.toThrow(/certificate|ECONNRESET|hang up/)
  })

  it('finishes a request at shutdown, and waits for no stalled handshake', async () => {
    const [entered, finish] = [gate(), gate()]
    const { port, http: server } = await serve(
      { 'GET /': () => (entered.open(), finish.opened.then(() => 'done')) },
      { ...withTls({ cert, key }), shutdownTimeout: '1h' },
    )
    const stalled = await wire(port)
    const answer = ask(https, { host: '127.0.0.1', port, ca })
    await entered.opened
    const stopped = server.stop()
    await until(() => expect(wire(port)).rejects.toThrow('ECONNREFUSED'))
    finish.open()
    expect(await answer).toBe('done')
    await Promise.all([stopped, stalled.closed])
  })

  it('closes an HTTP/1.0 connection whose stream fails', async () => {
    const routes: Routes = {
      async *'GET /'() {
        yield 'a'
        throw new Error('late')
      },
    }
    const { port, errors } = await serve(routes, withTls({ cert, key }))
    const socket = connect({ host: '127.0.0.1', port, ca }).on('error', () => {})
    socket.resume().write('GET / HTTP/1.0\r\n\r\n')
    await until(() => expect(socket.closed).toBe(true))
    expect(errors()).toMatchObject([{ message: 'late' }])
  })

  it.each([
    [{ cert }, 'needs a cert and a key'],
    [{ cert, key: 'secret-by-mistake' }, 'tls.key is neither PEM text nor a file'],
    [{ cert, key: authority.issue('other.test').key }, 'tls settings cannot be used'],
  ])('stops the start with a wrong certificate (case %#)', async (tls, reason) => {
    const { http: server } = await build({}, withTls(tls))
    const failure: any = await server.start().catch((error: unknown) => error)
    expect(failure.message).toMatch(new RegExp(`^TENON_LISTEN_FAILED.*${reason}`))
    expect(failure.message).not.toMatch(/secret|BEGIN/)
  })
})

describe('a socket path', () => {
  const on = (path: string, more = {}) => ({ servers: { http: { path, ...more } } })

  function leaveStaleSocket(path: string) {
    const script = `net.createServer().listen(process.argv[1], () => process.kill(process.pid, 9))`
    spawnSync(process.execPath, ['-e', script, path])
    expect(statSync(path).isSocket()).toBe(true)
  }

  it('is served, counts as loopback, and is removed at shutdown', async () => {
    const path = join(tempApp({}).path, 'a.sock')
    const settings = { ...on(path, { mode: 0o660 }), trustProxy: ['loopback'] }
    const { addresses, http: server } = await serve(origin, settings)
    expect(addresses).toMatchObject([{ name: 'http', path }])
    expect(statSync(path).mode & 0o777).toBe(0o660)
    expect(await ask(http, { socketPath: path })).toBe('127.0.0.1 http://localhost/')
    const headers = { 'x-forwarded-for': '192.0.2.1', 'x-forwarded-proto': 'https' }
    expect(await ask(http, { socketPath: path, headers })).toBe('192.0.2.1 https://localhost/')
    await server.stop()
    expect(existsSync(path)).toBe(false)
  })

  it('replaces a stale socket, but no live one and no other file', async () => {
    const folder = tempApp({ 'data.txt': 'kept' }).path
    const path = join(folder, 'a.sock')
    leaveStaleSocket(path)
    await serve(origin, on(path))
    const refusals = {
      'a.sock': 'another process listens on it',
      'data.txt': 'not a socket',
      'none/a.sock': 'its folder does not exist',
      ['a'.repeat(120)]: 'bytes at most',
    }
    for (const [name, reason] of Object.entries(refusals)) {
      await expect((await build({}, on(join(folder, name)))).http.start()).rejects.toThrow(reason)
    }
    expect(await ask(http, { socketPath: path })).toContain('localhost')
    expect(readFileSync(join(folder, 'data.txt'), 'utf8')).toBe('kept')
  })

  it.skipIf(process.env.TEST_WITH_PLUGIN)('is shared by workers, across a reload', async () => {
    const app = tempApp(
      {
        'config/routes.js': `export default (router) => router.server('local').get('/', () => String(process.pid))`,
        'config/autoload/server.js': `export default { workers: 2, servers: { local: { path: 'a.sock' } } }`,
      },
      { packages: ['http-server', 'cli'] },
    )
    const socketPath = join(app.path, 'a.sock')
    leaveStaleSocket(socketPath)
    const running = await serveTenon(app.path)
    const pids = new Set<string>()
    const seen = async () => pids.add(await ask(http, { socketPath })).size
    await until(async () => expect(await seen()).toBe(2))
    running.child.kill('SIGHUP')
    await running.waitFor(/Reloaded/)
    await until(async () => expect(await seen()).toBe(4))
    running.child.kill('SIGTERM')
    expect([(await running.finished).code, existsSync(socketPath)]).toEqual([0, false])
  })
})

it('needs a port or a path for each server', async () => {
  await expect(build({}, { servers: { admin: {} } })).rejects.toThrow(/admin\.port.* is required/)
})
