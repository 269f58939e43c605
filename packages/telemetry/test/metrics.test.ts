import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon, serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { Metrics } from '@tenonjs/telemetry'
import { createTestApp } from '@tenonjs/testing'
import { expect, it, onTestFinished } from 'vitest'
import { startCollector } from './collector.js'
import { shop } from './shop.js'

async function boot(config = {}) {
  const basePath = tempApp({}, { packages: ['http-server', 'telemetry'] }).path
  const app = await createTestApp({ basePath, env: { METRICS_ENABLED: 'true' }, config })
  onTestFinished(() => app.close())
  const lines = async (prefix: string) =>
    (await app.get('/metrics')).text.split('\n').filter((line) => line.startsWith(prefix))
  return { app, lines, metrics: app.container.get(Metrics) }
}

it('counts what happens during the boot', async () => {
  class Early {
    constructor(readonly app: any) {}
    register = () => this.app.container.get(Metrics).counter('early').add(2)
  }
  expect(await (await boot({ providers: [Early] })).lines('early')).toEqual(['early_total 2'])
})

it('keeps unknown URLs in one series', async () => {
  const { app, lines } = await boot()
  for (let round = 0; round < 100; round++)
    await Promise.all(Array.from({ length: 100 }, (_, index) => app.get(`/${round}/${index}`)))
  expect(await lines('http_server_request_duration_seconds_count')).toEqual([
    expect.stringMatching(/"404"\} 10000$/),
  ])
}, 60_000)

it('caps label sets across scrapes, keeps labels as text, and names a clash', async () => {
  const { metrics, lines } = await boot({ telemetry: { metrics: { maxSeries: 2 } } })
  for (const user of ['a"\n', 'b', 'c', 'd']) {
    metrics.counter('logins').add(1, { user })
    metrics.counter('logins').add(Number.NaN, { user })
    await lines('')
  }
  expect(await lines('logins')).toEqual([
    'logins_total{user="a\\"\\n"} 1',
    'logins_total{user="b"} 1',
    'logins_total{otel_metric_overflow="true"} 2',
  ])
  expect(() => metrics.gauge('logins')).toThrow('clashes with the counter')
  expect(() => metrics.histogram('sizes', { buckets: [2, 1] })).toThrow('rising')
})

it('pushes the metrics of a command before it ends', async () => {
  const collector = await startCollector()
  await runTenon((await shop()).path, ['queue:status'], collector.env)
  expect(collector.received.map(({ body }) => body).join()).toContain(
    'db.client.operation.duration',
  )
}, 60_000)

it('sums over workers, while one is stopped, and after one is killed', async () => {
  const app = await shop({ 'config/autoload/server.ts': 'export default { workers: 2 }' })
  const server = await serveTenon(app.path, { METRICS_ENABLED: 'true', LOG_LEVEL: 'info' })
  const get = async (path: string) =>
    (
      await fetch(server.url + path, {
        headers: { connection: 'close' },
        signal: AbortSignal.timeout(2000),
      })
    ).text()
  const read = async (name: string) =>
    Number(new RegExp(`^${name} (.*)`, 'm').exec(await get('/metrics'))?.[1])
  const poll = (name: string) => expect.poll(() => read(name), { timeout: 20_000 })
  const pids = new Set<number>()
  let sent = 0
  for (; sent < 20 || pids.size < 2; sent++) pids.add(Number(await get('/hit')))
  await get('/orders/1')
  await poll('hits_total').toBe(sent)
  await poll('awake').toBe(2)
  await poll('prices_time_seconds_bucket\\{le="9"\\}').toBe(3)

  const [pid] = pids
  process.kill(pid!, 'SIGSTOP')
  // The one connection that is handed to the stopped worker times out.
  await poll('hits_total').toBe(sent)
  process.kill(pid!, 'SIGKILL')
  await server.waitFor(/Replacing worker/)
  await poll('awake').toBe(1)
  for (pids.clear(); pids.size < 2; sent++) pids.add(Number(await get('/hit')))
  await poll('hits_total').toBe(sent)
}, 90_000)
