import { redirect, HttpResponse } from '@tenonjs/http-message'
import {
  Controller,
  GetMapping,
  HttpRouter,
  HttpServer,
  PostMapping,
  Query,
} from '@tenonjs/http-server'
import { expect, it } from 'vitest'
import { boot, problemsOf, serve } from './serve.js'

it("sends a plain result with the mapping's status, and applies the mapping's limits", async () => {
  @Controller('/orders')
  class OrderController {
    @PostMapping({ status: 201, limits: { body: 5 } }) create() {
      return { id: 1 }
    }
    @PostMapping('later', { status: 202 }) later() {}
    @PostMapping('own', { status: 201 }) own() {
      return HttpResponse.json({}, 200)
    }
  }
  const { status } = await serve({ classes: [OrderController] })
  const post = (path: string, body?: string) => status(`/orders${path}`, { method: 'POST', body })

  expect(await Promise.all([post(''), post('/later'), post('/own')])).toEqual([201, 202, 200])
  expect(await post('', 'too long')).toBe(413)
})

it('refuses a status that is none', async () => {
  const [problem] = await problemsOf({
    routes: (router) => router.get('/', () => 1, { status: 42 }),
  })
  expect(problem!.message).toContain('status')
})

it("fills parameters from the host, and builds URLs with the request's scheme and port", async () => {
  @Controller({ prefix: '/', host: '{tenant}.shop.test' })
  class TenantController {
    @GetMapping('items/{id}', { name: 'item' }) show(
      tenant: string,
      id: number,
      router: HttpRouter,
    ) {
      return [tenant, id, router.url('item', { tenant: 'other', id })]
    }
  }
  const { app } = await boot({
    classes: [TenantController],
    config: { server: { basePath: '/eu' } },
  })
  const get = (url: string) => app.container.get(HttpServer).fetch(new Request(url))

  expect(await (await get('https://acme.shop.test:8443/eu/items/7')).json()).toEqual([
    'acme',
    7,
    'https://other.shop.test:8443/eu/items/7',
  ])
  expect(await (await get('https://shop.test/eu/items/7')).json()).toMatchObject({ status: 404 })
  expect(app.container.get(HttpRouter).url('item', { tenant: 'a', id: 1 })).toBe(
    '//a.shop.test/eu/items/1',
  )
})

it('redirects only within the app, under its base path', async () => {
  const { send } = await serve({
    config: { server: { basePath: '/eu' } },
    routes: (router) => void router.get('/go', (request) => redirect(request.query('to', ''))),
  })
  const go = (to: string) => send(`/go?${new URLSearchParams({ to })}`)

  const { status, headers } = await go('/cart?a=1#top')

  expect([status, headers.get('location')]).toEqual([303, '/eu/cart?a=1#top'])
  for (const to of ['', 'cart', 'https://a.test', '//a.test', '/\\a.test', '/\t/a.test'])
    expect((await go(to)).status).toBe(500)
})

it("puts a trusted proxy's prefix before generated URLs and redirect routes", async () => {
  const { text, send } = await serve({
    config: { server: { trustProxy: ['loopback'] } },
    routes(router) {
      router.get('/cart', () => router.url('cart'), { name: 'cart' })
      router.redirect('/basket', '/cart')
    },
  })
  const headers = { 'x-forwarded-prefix': '/eu' }

  expect([await text('/cart', { headers }), await text('/cart')]).toEqual(['/eu/cart', '/cart'])
  expect((await send('/basket', { headers })).headers.get('location')).toBe('/eu/cart')
})

it('refuses an empty number or boolean in the query, outside forms', async () => {
  @Controller('/list')
  class ListController {
    @GetMapping() list(@Query() text: string, @Query() open: boolean, @Query() page: number = 1) {
      return { text, open, page }
    }
  }
  const { json, status } = await serve({ classes: [ListController] })

  expect(await json('/list?text=')).toEqual({ text: '', page: 1 })
  for (const query of ['open=', 'page=', 'page=x']) expect(await status(`/list?${query}`)).toBe(422)
})
