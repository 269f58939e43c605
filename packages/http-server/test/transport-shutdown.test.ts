import { Agent, request } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { Context } from '@tenonjs/context'
import { HttpRequest, HttpResponse } from '@tenonjs/http-message'
import type { FastifyInstance } from 'fastify'
import { expect, it } from 'vitest'
import { gate, head, serve, until, wire } from './transport-harness.js'

const never = new Promise<never>(() => {})

it('stops accepting, finishes a slow handler, and then closes plugins', async () => {
  const [entered, finish] = [gate(), gate()]
  const order: string[] = []
  const plugin = async (fastify: FastifyInstance) =>
    void fastify.addHook('onClose', async () => void order.push('plugin'))
  const { get, http, port } = await serve(
    {
      async 'GET /'() {
        entered.open()
        await finish.opened
        order.push('handler')
        return 'done'
      },
    },
    { plugins: [plugin] },
  )
  const pending = get('/')
  await entered.opened
  const stopped = http.stop()
  await until(() => expect(wire(port)).rejects.toThrow('ECONNREFUSED'))
  finish.open()
  const response = await pending
  expect([await response.text(), response.headers.get('connection')]).toEqual(['done', 'close'])
  await Promise.all([stopped, http.stop()])
  expect(order).toEqual(['handler', 'plugin'])
})

it.each([
  ['buffer', () => Buffer.alloc(20e6, 'x')],
  [
    'stream',
    () => HttpResponse.stream([Buffer.alloc(20e6, 'x')], { headers: { 'content-length': 20e6 } }),
  ],
])('lets a slow client read the whole of a %s', async (_, body) => {
  const entered = gate()
  const { port, http } = await serve({ 'GET /': () => (entered.open(), body()) })
  const { socket, closed } = await wire(port, head('GET /'))
  socket.pause()
  await entered.opened
  const stopped = http.stop()
  await sleep(400)
  socket.resume()
  expect((await closed).split('\r\n\r\n')[1]!.length).toBe(20e6)
  await stopped
})

it('closes idle, silent and half-spoken connections long before the timeout', async () => {
  const { port, http } = await serve({ 'GET /': () => 'ok' }, { shutdownTimeout: '1h' })
  const clients = [await wire(port), await wire(port, 'GET /'), await wire(port, head('GET /'))]
  await until(() => expect(clients[2]!.received()).toContain('ok'))
  await http.stop()
  await Promise.all(clients.map((client) => client.closed))
})

it('answers a request that crosses the shutdown on an idle connection', async () => {
  const { port, http } = await serve({ 'GET /': () => 'ok' })
  const { socket, received, closed } = await wire(port, head('GET /'))
  await until(() => expect(received()).toContain('ok'))
  const stopped = http.stop()
  await sleep(1)
  socket.write(head('GET /'))
  expect(await closed).toMatch(/ok[^]*connection: close[^]*ok$/i)
  await stopped
})

it('ends event streams cleanly, even those that ignore the signal or are not read', async () => {
  const { get, http, port, errors } = await serve({
    'GET /': () =>
      HttpResponse.events(async function* () {
        yield await never
      }),
    'GET /flood': () =>
      HttpResponse.events(async function* () {
        for (;;) yield 'x'.repeat(1e6)
      }),
  })
  const stalled = await wire(port, head('GET /flood'))
  stalled.socket.pause()
  const response = await get('/')
  await http.stop()
  expect(await response.text()).toBe(':\n\n')
  expect(errors()).toEqual([])
})

it('aborts an event stream inside its own context', async () => {
  let inContext: boolean | undefined
  const { get, http } = await serve({
    'GET /'({ signal }) {
      signal.addEventListener('abort', () => (inContext = Context.has(HttpRequest)))
      return HttpResponse.events(new ReadableStream())
    },
  })
  await get('/')
  await http.stop()
  expect(inContext).toBe(true)
})

it.each([
  [3, 0, 3],
  [1, 2, 1],
  [2, 2, 3],
])(
  'of %i pipelined requests and %i later ones, runs and answers %i',
  async (early, late, served) => {
    const finish = gate()
    let ran = 0
    const { port, http } = await serve({
      'POST /': () => (ran++, finish.opened.then(() => 'done')),
    })
    const { socket, closed } = await wire(port, head('POST /').repeat(early))
    await until(() => expect(ran).toBe(early))
    const stopped = http.stop()
    await sleep(1)
    socket.write(head('POST /').repeat(late))
    await sleep(100)
    await until(() => expect(ran).toBeGreaterThanOrEqual(served))
    finish.open()
    await stopped
    expect([ran, (await closed).match(/done/g)!.length]).toEqual([served, served])
  },
)

it('lets work that it cuts off clean up first', async () => {
  const entered = gate()
  let cleaned = false
  const { port, app } = await serve(
    {
      'GET /'({ signal }) {
        Context.defer(async () => (cleaned = await sleep(10, true)))
        entered.open()
        return sleep(60_000, undefined, { signal })
      },
    },
    { shutdownTimeout: '50ms' },
  )
  await wire(port, head('GET /'))
  await entered.opened
  await expect(app.close()).rejects.toThrow('TENON_SHUTDOWN_TIMEOUT')
  app.close = async () => {}
  expect(cleaned).toBe(true)
})

it('waits for a handler whose client left, and for its clean-ups', async () => {
  const entered = gate()
  const order: string[] = []
  const { port, http, errors } = await serve({
    async 'GET /'() {
      Context.defer(async () => order.push(await sleep(200, 'clean-up')))
      Context.defer(() => Promise.reject(new Error('failed')))
      entered.open()
      order.push(await sleep(300, 'handler'))
    },
  })
  const { socket } = await wire(port, head('GET /'))
  await entered.opened
  socket.destroy()
  await http.stop()
  expect(order).toEqual(['handler', 'clean-up'])
  expect(errors()).toMatchObject([{ code: 'TENON_CLEAN_UP_FAILED' }])
})

it('cuts work off at shutdownTimeout, and says so', async () => {
  let signal: AbortSignal | undefined
  const { port, app } = await serve(
    { 'GET /': (request) => ((signal = request.signal), never) },
    { shutdownTimeout: '50ms' },
  )
  const { closed } = await wire(port, head('GET /'))
  await until(() => expect(signal).toBeDefined())
  await expect(app.close()).rejects.toThrow('TENON_SHUTDOWN_TIMEOUT: cut off 1 request after 50ms')
  // The teardown closes the app again, and would be given the same failure.
  app.close = async () => {}
  expect(await closed).toBe('')
  await until(() => expect(signal!.aborted).toBe(true))
})

it('does not count an idle connection as work cut off', async () => {
  const { port, http } = await serve({}, { shutdownTimeout: '0s' })
  await wire(port)
  await expect(http.stop()).resolves.toBeUndefined()
})

// This app is its own, and has no plugin in either project.
it.skipIf(process.env.TEST_WITH_PLUGIN)(
  'fails no request on keep-alive connections while workers are replaced',
  async () => {
    const { path } = tempApp(
      {
        'config/routes.js': `export default (router) => router.post('/', () => String(process.pid))`,
        'config/autoload/server.js': 'export default { workers: 2 }',
      },
      { packages: ['http-server', 'cli'] },
    )
    const running = await serveTenon(path)
    const agent = new Agent({ keepAlive: true })
    const pids = new Set<string>()
    const failures: unknown[] = []
    const post = () =>
      new Promise<string>((resolve, reject) => {
        request(running.url, { method: 'POST', agent }, (response) => {
          response.on('data', (pid) => resolve(String(pid))).on('error', reject)
        })
          .on('error', reject)
          .end('body')
      })
    let loading = true
    const clients = Array.from({ length: 8 }, async (_, pause) => {
      while (loading)
        await post().then(
          (pid) => sleep(pause, pids.add(pid)),
          (error) => failures.push(error),
        )
    })
    await until(() => expect(pids.size).toBe(2))
    running.child.kill('SIGHUP')
    await running.waitFor(/Reloaded/)
    loading = false
    await Promise.all(clients)
    running.child.kill('SIGTERM')
    expect([failures, pids.size > 2, (await running.finished).code]).toEqual([[], true, 0])
  },
)
