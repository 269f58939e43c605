import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon, serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { createApp } from '@tenonjs/core'
import { ConfigProvider } from '@tenonjs/http-server'
import { expect, it, onTestFinished } from 'vitest'

const packages = ['http-server', 'http-message']

it('binds by what tenon build recorded, and lists the routes', async () => {
  const app = tempApp(
    {
      'app/controllers/admin/shop.ts': `
        import type { HttpRequest } from '@tenonjs/http-message'
        import { AutoController, Controller, GetMapping } from '@tenonjs/http-server'
        export enum Category { Fruits = 'fruits' }
        @Controller()
        export class ShopController {
          @GetMapping('{category}/{order}[/{page}]')
          show(category: Category, order: 'asc' | 'desc', request: HttpRequest, page = 1) {
            return [category, order, request.method, page]
          }
        }
        @AutoController()
        export class MyDataController { index() { return this.#data() } #data() { return [1] } }
        export class PlainController { show(id: number) { return [id] } }`,
      'config/routes.ts': `
        import type { HttpRouter } from '@tenonjs/http-server'
        export default (router: HttpRouter) => router.get('/plain/{id}', 'PlainController@show')`,
    },
    { packages, typescript: true },
  )
  const listing = await runTenon(app.path, ['route:list', '--json', '--path', 'admin'])
  expect(JSON.parse(listing.stdout).map(({ path }: { path: string }) => path)).toEqual([
    '/admin/my_data/index',
    '/admin/shop/{category}/{order}[/{page}]',
  ])

  const { url } = await serveTenon(app.path)
  const get = async (path: string) => (await fetch(url + path)).json()
  expect(await get('/admin/shop/fruits/asc/3')).toEqual(['fruits', 'asc', 'GET', 3])
  expect(await get('/admin/shop/nuts/asc')).toMatchObject({ status: 404 })
  expect(await get('/admin/shop/fruits/up')).toMatchObject({ status: 404 })
  expect(await get('/admin/my_data/index')).toEqual([1])
  expect(await get('/plain/7')).toEqual([7])
})

it('publishes settings that change nothing', async () => {
  const app = tempApp({}, { packages, typescript: true })
  expect((await runTenon(app.path, ['vendor:publish', '@tenonjs/http-server'])).code).toBe(0)
  expect((await runTenon(app.path, ['build'])).code).toBe(0)
  const booted = await createApp({ basePath: app.path })
  onTestFinished(() => booted.close())
  const defaults = ConfigProvider()
  expect(booted.config.explain('server.workers').source).toBe('config/autoload/server.ts')
  expect(booted.config.get('server')).toEqual(defaults.server)
  expect(booted.config.get('routing')).toEqual(defaults.routing)
  expect(booted.config.get('exceptions')).toEqual({ debug: false, handlers: { http: [] } })
  expect(booted.config.get('health')).toMatchObject(defaults.health as object)
})
