import { describe, expect, it } from 'vitest'
import { boot } from './serve.js'
import { head, plugins, serve, wire, type Routes } from './transport-harness.js'

const bytes = (size: number) => 'x'.repeat(size)

function form(size: number, fields: Record<string, string> = {}) {
  const body = new FormData()
  for (const [name, value] of Object.entries(fields)) body.append(name, value)
  body.append('file', new Blob([bytes(size)]), 'file')
  return body
}

it("lays a named server's limits over the shared ones", async () => {
  const { addresses } = await serve(
    { 'POST /': () => 'ok', 'POST / @admin': () => 'ok' },
    { limits: { body: 10, uploads: 10 }, servers: { admin: { port: 0, limits: { body: 100 } } } },
  )
  const statuses = addresses.flatMap(({ url }) =>
    [bytes(50), bytes(101), form(50)].map(
      async (body) => (await fetch(url, { method: 'POST', body })).status,
    ),
  )
  expect(await Promise.all(statuses)).toEqual([413, 413, 413, 200, 413, 413])
})

describe("a route's limits", () => {
  async function serveRoutes() {
    const { app } = await boot({
      config: { server: { plugins, methodOverride: true, limits: { body: 100, uploads: 100 } } },
      routes(router) {
        router.post('/', () => 'ok')
        router.put('/', () => 'ok', { limits: { body: 1000, uploads: 1000 } })
        router.patch('/', () => 'ok', { limits: { body: 20 } })
      },
    })
    const { url, port } = (await app.start())[0]!
    const status = async (method: string, body: RequestInit['body']) =>
      (await fetch(url, { method, body })).status
    return { port, status }
  }

  it("raise or lower the server's, before any 100 Continue", async () => {
    const { status, port } = await serveRoutes()
    expect([
      await status('POST', bytes(500)),
      await status('PUT', bytes(500)),
      await status('PUT', form(500)),
      await status('PUT', form(1001)),
      await status('PATCH', bytes(21)),
      await status('PATCH', form(100)),
    ]).toEqual([413, 200, 200, 413, 413, 200])
    const asking = await wire(port, head('PATCH /', 'Expect: 100-continue', 'Content-Length: 21'))
    expect(await asking.closed).toMatch(/^HTTP\/1.1 413/)
  })

  it('apply to a form that names its method', async () => {
    const { status } = await serveRoutes()
    expect([
      await status('POST', form(500, { _method: 'PUT' })),
      await status('POST', form(500)),
      await status('POST', form(1, { _method: 'PATCH', a: bytes(30) })),
      await status('POST', new URLSearchParams({ _method: 'PATCH', a: bytes(30) })),
      await status('POST', new URLSearchParams({ _method: 'PATCH' })),
    ]).toEqual([200, 413, 413, 413, 200])
  })
})

describe('a base path', () => {
  const where: Routes[string] = (request) => `${request.basePath} ${request.pathname}`
  const routes = { 'GET /': where, 'GET /{name}': where }

  it('is taken off a request that has it', async () => {
    const { get, addresses } = await serve(
      { ...routes, 'GET /{name} @admin': where },
      {
        basePath: '/shop/',
        servers: { admin: { port: 0, basePath: '' } },
      },
    )
    const paths = ['/shop', '/shop?a=1', '/shop/', '/shop/cart', '/cart', '/shopping']
    const answers = await Promise.all(paths.map(async (path) => (await get(path)).text()))
    expect(answers).toEqual(
      ['/', '/', '/', '/cart', '/cart', '/shopping'].map((path) => `/shop ${path}`),
    )
    expect(await (await fetch(`${addresses[1]!.url}/shop`)).text()).toBe(' /shop')
  })

  it.each([
    [{ trustProxy: [] }, '/eu', '/cart', ''],
    [{}, '/eu/', '/cart', '/eu'],
    [{ basePath: '/shop' }, '/eu', '/cart', '/eu'],
    [{ basePath: '/shop' }, '/eu', '/shop/cart', '/eu/shop'],
    [{ basePath: '/shop' }, '/shop', '/shop/cart', '/shop'],
  ])('with %j and X-Forwarded-Prefix %s, of %s is "%s"', async (settings, prefix, path, base) => {
    const { get } = await serve(routes, { trustProxy: ['loopback'], ...settings })
    const response = await get(path, { headers: { 'x-forwarded-prefix': prefix } })
    expect(await response.text()).toBe(`${base} /cart`)
  })

  it('must be a plain path', async () => {
    const { get } = await serve(routes, { trustProxy: ['loopback'] })
    const long = `/${bytes(256)}`
    for (const prefix of ['//a.test', '/\\a', 'http://a', '/a/..', '/%2E', '/a?b', '/"', long]) {
      const response = await get('/', { headers: { 'x-forwarded-prefix': prefix } })
      expect([prefix, await response.text()]).toEqual([prefix, ' /'])
    }
    await expect(serve({}, { basePath: 'shop' })).rejects.toThrow('server.basePath')
  })
})
