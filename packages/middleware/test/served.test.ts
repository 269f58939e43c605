import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { Logger } from '@tenonjs/contracts'
import { createApp } from '@tenonjs/core'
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
