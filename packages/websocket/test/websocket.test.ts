import { once } from 'node:events'
import { request } from 'node:http'
import { text } from 'node:stream/consumers'
import { launchBrowser } from '@tenonjs-internal/test-support/browser'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startRedis } from '@tenonjs-internal/test-support/redis-server'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { createTestApp } from '@tenonjs/testing'
import { Broadcaster } from '@tenonjs/websocket'
import { expect, it, onTestFinished } from 'vitest'
import { WebSocket } from 'ws'

const CHAT = `import { setTimeout as sleep } from 'node:timers/promises'
import { HttpError, HttpResponse } from '@tenonjs/http-message'
import { Middleware } from '@tenonjs/http-server'
import { session } from '@tenonjs/session'
import { Broadcaster, WebSocket } from '@tenonjs/websocket'
import { z } from 'zod'

export class Room {
  static inject = [Broadcaster]
  constructor(broadcaster) { this.broadcaster = broadcaster }
  async open(socket) {
    await sleep(20)
    if (socket.request.params.room === 'closed') throw new HttpError(403)
    socket.join(socket.request.params.room)
    socket.send(String(process.pid))
  }
  message(socket, data) {
    if (data === 'throw') throw new Error('secret')
    return this.broadcaster.to(socket.request.params.room, { except: data === 'others' ? socket : undefined }).send(data)
  }
}
WebSocket('/rooms/{room}', { maxMessageSize: '1kb', maxMessagesPerSecond: 20, maxUnsent: '1mb' })(Room)

export class Private {
  open(socket) { socket.data.name = session().get('name') }
  message(socket, { count }) { socket.send({ name: socket.data.name, count }) }
}
WebSocket('/private', { schema: z.object({ count: z.number() }) })(Private)
Middleware('web', (request, next) => session().has('name') ? next(request) : HttpResponse.json({}, 401))(Private)`

const ROUTES = `import { HttpResponse } from '@tenonjs/http-message'
import { withServices } from '@tenonjs/http-server'
import { Broadcaster } from '@tenonjs/websocket'
export default (router) => {
  router.any('/echo', (request) => ({ body: request.body }))
  router.get('/events', withServices([Broadcaster], async (_, broadcaster) => HttpResponse.events(await broadcaster.events('a'))))
}`

const chat = (files = {}) =>
  tempApp(
    { 'app/chat.js': CHAT, 'config/routes.js': ROUTES, ...files },
    {
      packages: ['cli', 'http-message', 'http-server', 'session', 'websocket', 'redis'],
      libraries: ['zod'],
    },
  )

async function boot(config = {}, env = {}) {
  const app = await createTestApp({
    basePath: chat().path,
    env: { PORT: '0', LOG_LEVEL: 'silent', ...env },
    config,
  })
  onTestFinished(() => app.close())
  const join = async (room = 'a') => {
    const socket = await app.websocket(`/rooms/${room}`)
    await socket.receive()
    return socket
  }
  return {
    app,
    join,
    broadcaster: app.container.get(Broadcaster),
    listen: async () => (await app.application.start())[0]!.url,
  }
}

async function dial(url: string, options = {}) {
  const socket = new WebSocket(url, options)
  onTestFinished(() => socket.terminate())
  const [pid] = await once(socket, 'message')
  return Object.assign(socket, { pid: String(pid) })
}

const withHook = {
  server: {
    plugins: [
      Object.assign(async (fastify: any) => fastify.addHook('onRequest', async () => {}), {
        [Symbol.for('skip-override')]: true,
      }),
    ],
  },
}

it.each([{}, withHook])(
  'runs middleware and checks the origin before the upgrade (%#)',
  async (config) => {
    const { app } = await boot(config)
    await expect(app.websocket('/private')).rejects.toThrow('401')
    await expect(app.websocket('/nothing')).rejects.toThrow('404')
    expect((await app.get('/rooms/a')).status).toBe(426)
    await app.putSession({ name: 'Ada' })
    await expect(
      app.websocket('/private', { headers: { origin: 'https://other.example' } }),
    ).rejects.toThrow('403')

    await using socket = await app.websocket('/private', {
      headers: { origin: 'http://localhost' },
    })
    for (const message of ['{', { count: 'x' }, { count: 1 }]) socket.send(message)
    expect(await socket.receiveJson()).toEqual({ error: 'The message is not JSON' })
    expect(await socket.receiveJson()).toMatchObject({ issues: [{ path: 'count' }] })
    expect(await socket.receiveJson()).toEqual({ name: 'Ada', count: 1 })
  },
)

it('delivers what is sent before open ends, to one room, and to event streams', async () => {
  const { app, join } = await boot()
  const [listener, elsewhere, events] = [
    await join(),
    await join('b'),
    (await app.stream('GET', '/events')).body!.getReader(),
  ]
  const early = await app.websocket('/rooms/a')
  for (const message of ['others', 'all']) early.send(message)

  expect([await listener.receive(), await listener.receive()]).toEqual(['others', 'all'])
  expect([await early.receive(), await early.receive()]).toEqual([String(process.pid), 'all'])
  elsewhere.send('own')
  expect(await elsewhere.receive()).toBe('own')
  let read = ''
  while (!read.includes('data: all')) read += Buffer.from((await events.read()).value!)
  await events.cancel()
})

it('closes with a code that names the cause', async () => {
  const { app, join } = await boot()
  const [large, fast, failing, refused, staying] = [
    await join('1'),
    await join('2'),
    await join('3'),
    await app.websocket('/rooms/closed'),
    await join(),
  ]
  large.send('x'.repeat(2000))
  for (let count = 0; count < 30; count++) fast.send('x')
  failing.send('throw')
  expect(
    (await Promise.all([large, fast, failing, refused].map(({ closed }) => closed))).map(
      ({ code }) => code,
    ),
  ).toEqual([1009, 1008, 1011, 4403])
  await app.close()
  expect((await staying.closed).code).toBe(1012)
})

it('drops a reader that has stopped, and serves the others', async () => {
  const { listen, broadcaster } = await boot()
  const url = `${await listen()}/rooms/a`
  const [stopped, reader] = [await dial(url), await dial(url)]
  let received = 0
  stopped.on('message', () => received++).pause()
  for (let count = 0; count < 100; count++)
    await Promise.all([once(reader, 'message'), broadcaster.to('a').send('x'.repeat(400_000))])
  stopped.resume()
  expect((await once(stopped, 'close'))[0]).toBe(1006)
  expect(received).toBeLessThan(100)
})

it('drops a client that answers no ping', async () => {
  const url = await (await boot({ websocket: { heartbeat: '300ms' } })).listen()
  expect((await once(await dial(`${url}/rooms/a`, { autoPong: false }), 'close'))[0]).toBe(1006)
})

it.each(['GET', 'POST'])('answers a %s that asks for h2c as usual', async (method) => {
  const url = await (await boot()).listen()
  const headers = { connection: 'Upgrade', upgrade: 'h2c', 'content-type': 'application/json' }
  const body = method === 'POST' ? { text: 'x'.repeat(200_000) } : undefined
  const [response] = await once(
    request(`${url}/echo`, { method, headers }).end(JSON.stringify(body)),
    'response',
  )
  expect([response.statusCode, JSON.parse(await text(response)).body?.text]).toEqual([
    200,
    body?.text,
  ])
})

it.runIf(installed('redis'))('spans machines with Redis', async () => {
  const redis = await startRedis()
  onTestFinished(() => redis.stop())
  const env = { BROADCAST_DRIVER: 'redis', REDIS_URL: redis.url }
  const [first, second] = [await boot({}, env), await boot({}, env)]
  const socket = await first.join()
  await second.broadcaster.to('a').send({ from: 'afar' })
  expect(await socket.receiveJson()).toEqual({ from: 'afar' })

  await redis.command(
    'publish',
    'tenon:broadcast',
    '{"v":1,"room":"a","data":"format 1","binary":false}',
  )
  expect(await socket.receive()).toBe('format 1')
})

it('spans workers, talks to a browser, and closes with 1012 at a reload', async (context) => {
  const page = await (await launchBrowser(context)).newPage()
  const server = await serveTenon(
    chat({ 'config/autoload/server.js': 'export default { workers: 2 }' }).path,
  )
  const sockets = new Map<string, WebSocket>()
  while (sockets.size < 2)
    await dial(`${server.url}/rooms/a`).then((socket) => sockets.set(socket.pid, socket))
  const heard = Promise.all(
    [...sockets.values()].map(async (socket) => String((await once(socket, 'message'))[0])),
  )

  await page.goto(`${server.url}/echo`)
  const closed = page.evaluate(`new Promise((resolve) => {
    const socket = new WebSocket('/rooms/a')
    socket.onopen = () => socket.send('héllo')
    socket.onclose = ({ code }) => resolve(code)
  })`)
  expect(await heard).toEqual(['héllo', 'héllo'])
  server.child.kill('SIGHUP')
  expect(await closed).toBe(1012)
}, 60_000)
