import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { Logger } from '@tenonjs/contracts'
import { createApp } from '@tenonjs/core'
import { RateLimiter } from '@tenonjs/middleware'
import { expect, it, onTestFinished, vi } from 'vitest'

const ROUTES = `
export default (router) => {
  router.get('/limited', () => 'ok', { middleware: ['throttle:1,1h'] })
  router.get('/broken', () => { throw new Error('boom') })
}`

it('puts the stock headers on every answer of a real server', async () => {
  const packages = ['http-server', 'middleware']
  const app = await createApp({
    basePath: tempApp({ 'config/routes.js': ROUTES }, { packages }).path,
    config: {
      server: { servers: { http: { host: '127.0.0.1', port: 0 } } },
      logger: { level: 'fatal' },
      middlewares: { global: { http: ['requestId', 'accessLog', 'securityHeaders', 'cors'] } },
    },
  })
  onTestFinished(() => app.close())
  const [address] = await app.start()
  const headers = { origin: 'https://example.com', 'access-control-request-method': 'PUT' }
  const cases = [
    ['GET', '/limited', 200],
    ['GET', '/limited', 429],
    ['OPTIONS', '/limited', 204],
    ['POST', '/limited', 405],
    ['GET', '/broken', 500],
    ['GET', '/missing', 404],
    ['GET', '/%zz', 400],
  ] as const
  for (const [method, path, status] of cases) {
    const response = await fetch(address!.url + path, { method, headers })
    await response.text()
    expect(response.status).toBe(status)
    expect(response.headers.has('retry-after')).toBe(status === 429)
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'access-control-allow-origin': '*',
      'x-content-type-options': 'nosniff',
      'x-request-id': expect.any(String),
    })
  }
})

async function served(routes: string, config: Record<string, unknown>) {
  const lines: string[] = []
  const destination = { write: (line: string) => void lines.push(line) }
  const app = await createApp({
    basePath: tempApp({ 'config/routes.js': routes }, { packages: ['http-server', 'middleware'] })
      .path,
    config: {
      ...config,
      server: { workers: 2, servers: { http: { host: '127.0.0.1', port: 0 } } },
      logger: { level: 'info', format: 'json', destination },
    },
  })
  onTestFinished(() => app.close())
  return { app, lines, logged: (text: string) => lines.filter((line) => line.includes(text)) }
}

it('logs no secret from a query, a path, a header or a middleware', async () => {
  const { app, lines, logged } = await served(
    `export default (router) => {
      router.get('/reset/{resetToken}', () => 'ok')
      router.get('/invite/{code:[A-Z]{6}}', () => 'ok')
      router.get('/colon/:token', () => 'ok')
      router.get('/dollar/{one$secret}', () => 'ok')
      router.get('/fails/{token}', () => { throw new Error('it broke') })
      router.get('/breaks/:code', () => { throw new Error('it broke') })
      router.get('/search/{keyword}', () => 'ok')
      router.get('/returns', () => 'ok', { middleware: [(request) => request.header('authorization')] })
      router.get('/passes', () => 'ok', { middleware: ['basic:CANARY'] })
    }`,
    {
      accessLog: { secretParameters: ['code'] },
      middlewares: {
        global: { http: ['accessLog'] },
        aliases: {
          basic: (_: unknown, next: (value: string) => unknown, password: string) => next(password),
        },
      },
    },
  )
  const [address] = await app.start()
  const paths = [
    '/reset/CANARY',
    '/invite/CANARY',
    '/colon/CANARY',
    '/dollar/CANARY',
    '/fails/CANARY',
    '/breaks/CANARY',
    '/search/tea',
    '/returns',
    '/passes',
    '/%zz',
    '/no',
  ]
  for (const path of paths) {
    const headers = { authorization: 'Bearer CANARY' }
    await (await fetch(`${address!.url}${path}?token=CANARY`, { headers })).text()
  }
  expect(logged('durationMs').map((line) => JSON.parse(line).path)).toEqual([
    '/reset/{resetToken}',
    '/invite/{code:[A-Z]{6}}',
    '/colon/:token',
    '/dollar/{one$secret}',
    '/fails/{token}',
    '/breaks/:code',
    ...paths.slice(6),
  ])
  expect(logged('it broke').map((line) => JSON.parse(line).path)).toEqual([
    '/fails/{token}',
    '/breaks/:code',
  ])
  expect(logged('returned a string')).toHaveLength(1)
  expect(logged('basic gave next() a string')).toHaveLength(1)
  expect(lines.join()).not.toContain('CANARY')
})

it.each([
  ['before', 'memory', 1],
  ['after', 'memory', 1],
  ['after', 'own', 0],
])(
  'a RateLimiter first used %s the start, with the %s driver, gives %i warning',
  async (when, driver, count) => {
    const own = () => ({ increment: async () => ({ count: 1, msLeft: 1 }), get() {}, delete() {} })
    const { app, logged } = await served('export default () => {}', {
      throttle: { driver, drivers: { own } },
    })
    const attempt = () =>
      app.container.get(RateLimiter).attempt('ada', { limit: 5, window: '1m' }, () => false)
    if (when === 'before') await attempt()
    expect(logged('throttle counts')).toEqual([])
    await app.start()
    await attempt()
    await attempt()
    expect(logged('Each of the 2 workers has its own throttle counts')).toHaveLength(count)
  },
)

it.each([
  [4, 'a throttle', 1],
  [1, 'a throttle', 0],
  [4, 'no throttle', 0],
])('%i workers with %s in memory give %i warning', async (workers, use, count) => {
  const files = use === 'a throttle' ? { 'config/routes.js': ROUTES } : undefined
  const app = await createApp({
    basePath: tempApp(files, { packages: ['http-server', 'middleware'] }).path,
    config: { server: { workers, servers: { http: { port: 0 } } }, logger: { level: 'fatal' } },
  })
  onTestFinished(() => app.close())
  const warn = vi.spyOn(app.container.get(Logger), 'warn')
  await app.start()
  expect(warn.mock.calls.filter(([line]) => line.includes('throttle counts'))).toHaveLength(count)
})
