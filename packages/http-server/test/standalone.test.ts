import { Container } from '@tenonjs/container'
import { Context } from '@tenonjs/context'
import { HttpError, HttpResponse, request } from '@tenonjs/http-message'
import { HttpRouter, HttpServer, withServices, type HttpServerOptions } from '@tenonjs/http-server'
import { CorsMiddleware } from '@tenonjs/middleware'
import { expect, it, onTestFinished, vi } from 'vitest'
import { postJson } from './serve.js'

function serverOf(router: HttpRouter, options?: HttpServerOptions) {
  const server = new HttpServer(router, options)
  onTestFinished(() => server.stop())
  const send = (path: string, init?: RequestInit) =>
    server.fetch(new Request(`http://localhost${path}`, init))
  return { server, send }
}

it('serves a router with no application and no container', async () => {
  const router = new HttpRouter()
  const failure = new Error('boom')
  router.post('/echo/{id}', () => ({ ...request().params, ...request().all() }))
  router.get('/broken', () => Promise.reject(failure))
  const logger = { debug() {}, error: vi.fn() }
  const missing = (error: unknown) =>
    error instanceof HttpError && error.status === 404 ? HttpResponse.text('Gone', 410) : undefined
  const { server, send } = serverOf(router, {
    server: { servers: { http: { port: 0 } }, limits: { body: 20, fields: undefined } },
    middlewares: { global: { http: [new CorsMiddleware()] } },
    exceptions: { handlers: { http: [missing] } },
    logger,
  })
  const [address] = await server.start()

  const echo = await fetch(`${address!.url}/echo/7`, postJson({ a: 1 }))
  expect(await echo.json()).toEqual({ id: '7', a: 1 })
  expect(echo.headers.get('access-control-allow-origin')).toBe('*')
  expect((await send('/echo/7', postJson('x'.repeat(30)))).status).toBe(413)
  expect((await send('/none')).status).toBe(410)
  expect((await send('/broken')).status).toBe(500)
  expect(logger.error.mock.calls).toMatchObject([['The request failed', { error: failure }]])
})

it('builds controllers and services with a container, and asks for one without', async () => {
  class Counter {
    count = 0
  }
  class Users {
    show(id: string) {
      return `user ${id}`
    }
  }
  const routes = () => {
    const router = new HttpRouter()
    router.get('/users/{id}', [Users, 'show'])
    router.get(
      '/count',
      withServices([Counter], (_, counter) => ++counter.count),
    )
    return router
  }
  const container = new Container({ scopes: Context })
  container.scoped(Counter)
  const { send } = serverOf(routes(), { container })
  const text = async (path: string) => (await send(path)).text()
  expect(await text('/users/7')).toBe('user 7')
  expect([await text('/count'), await text('/count')]).toEqual(['1', '1'])

  const code = 'TENON_SERVER_NEEDS_CONTAINER'
  await expect(serverOf(routes()).send('/count')).rejects.toMatchObject({ code })
})

it('refuses wrong options, and a router that is missing or taken', () => {
  const router = new HttpRouter()
  expect(() => new HttpServer(router, { server: { limts: {} } as never })).toThrow('"limits"')
  expect(() => new HttpServer(router, { server: { workers: 2 } as never })).toThrow('workers')
  expect(() => new HttpServer({} as never)).toThrow('TENON_INVALID_SERVER_ROUTER')
  serverOf(router)
  expect(() => new HttpServer(router)).toThrow('TENON_INVALID_SERVER_ROUTER')
})
