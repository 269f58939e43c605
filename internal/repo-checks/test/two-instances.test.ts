import { installed } from '@tenonjs-internal/test-support/installed'
import { startRedisCluster } from '@tenonjs-internal/test-support/redis-server'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { expect, onTestFinished, test } from 'vitest'

const SHOP = `
import { Cache } from '@tenonjs/cache'
import { session } from '@tenonjs/session'

export class ShopController {
  static inject = [Cache]
  loads = 0

  constructor(cache) {
    this.cache = cache
  }

  add() {
    session().push('cart', process.pid)
  }

  cart() {
    return session().all()
  }

  logout() {
    session().invalidate()
  }

  offer() {
    return this.cache.remember('offer', '10m', () => ({ pid: process.pid, load: ++this.loads }))
  }

  async clear() {
    await this.cache.clear()
  }

  stats() {
    return { loads: this.loads }
  }
}`

const ROUTES = `
import { ShopController } from '../app/shop-controller.js'

export default (router) => {
  for (const action of ['add', 'cart', 'logout'])
    router.get('/' + action, [ShopController, action], { middleware: ['session'] })
  for (const action of ['offer', 'clear', 'stats']) router.get('/' + action, [ShopController, action])
  router.get('/limited', () => 'ok', { middleware: ['throttle:10,1h'] })
}`

const CONFIG = `
export default {
  redis: { connections: { default: { cluster: true, timeout: '20s' } } },
  cache: { stores: { redis: { timeout: '20s', lease: '20s' } } },
  session: { timeout: '20s' },
  throttle: { onStoreError: 'refuse' },
}`

test.runIf(installed('redis'))(
  'two instances of an app share sessions, cache and throttle on a Redis Cluster',
  async () => {
    const cluster = await startRedisCluster()
    onTestFinished(() => cluster.stop())
    const { path } = tempApp(
      { 'app/shop-controller.js': SHOP, 'config/routes.js': ROUTES, 'config/config.js': CONFIG },
      { packages: ['cache', 'http-message', 'http-server', 'middleware', 'redis', 'session'] },
    )
    const drivers = { SESSION_DRIVER: 'redis', CACHE_DRIVER: 'redis', THROTTLE_DRIVER: 'redis' }
    const instances = await Promise.all(
      [0, 1].map((n) => serveTenon(path, { ...drivers, REDIS_URL: cluster.nodes[n].url })),
    )
    const [one, other] = instances.map(({ child }) => child.pid)
    let cookie = ''
    const get = (n: number, route: string) =>
      fetch(instances[n % 2].url + route, { headers: { cookie } })
    const json = async (n: number, route: string): Promise<any> => (await get(n, route)).json()
    const times = <T>(length: number, work: (n: number) => Promise<T>) =>
      Promise.all(Array.from({ length }, (_, n) => work(n)))

    cookie = (await get(0, '/add')).headers.getSetCookie()[0].split(';')[0]
    await times(20, (n) => get(n, '/add'))
    const { cart } = await json(1, '/cart')
    const addedBy = (pid?: number) => cart.filter((item: number) => item === pid).length
    expect([addedBy(one), addedBy(other)]).toEqual([11, 10])
    expect(await times(2, (n) => json(n, '/cart'))).toEqual([{ cart }, { cart }])

    const offers = await times(20, (n) => json(n, '/offer'))
    expect(offers).toEqual(Array(20).fill({ pid: offers[0].pid, load: 1 }))
    const stats = await times(2, (n) => json(n, '/stats'))
    expect(stats[0].loads + stats[1].loads).toBe(1)

    const answers = await times(30, (n) => get(n, '/limited'))
    const count = (status: number) => answers.filter((answer) => answer.status === status).length
    expect([count(200), count(429)]).toEqual([10, 20])

    // One instance clears the cache for both, and takes neither the session nor the count with it.
    await get(0, '/clear')
    expect(await json(1, '/offer')).toEqual({ pid: other, load: stats[1].loads + 1 })
    expect(await json(0, '/cart')).toEqual({ cart })
    expect((await get(1, '/limited')).status).toBe(429)

    await get(1, '/logout')
    expect(await json(0, '/cart')).toEqual({})
  },
)
