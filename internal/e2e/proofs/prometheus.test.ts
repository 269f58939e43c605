import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { Agent, get } from 'node:http'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { freePort } from '@tenonjs-internal/test-support/free-port'
import { installed } from '@tenonjs-internal/test-support/installed'
import { repoRoot, tempApp } from '@tenonjs-internal/test-support/temp-app'
import { serveTenon, startProcess } from '@tenonjs-internal/test-support/tenon-process'
import { expect, test } from 'vitest'

const ROUTES = `import { Cache } from '@tenonjs/cache'
import { Database, sql } from '@tenonjs/database'
import { withServices } from '@tenonjs/http-server'
export default (router) => router.get('/work', withServices([Database, Cache], async (_, db, cache) => {
  await cache.get('a')
  await sql\`select 1\`.execute(db)
}))`

test.runIf(installed('prometheus'))(
  'Prometheus sees no reset across reloads under load, and answers the dashboard',
  async () => {
    const files = {
      'config/routes.js': ROUTES,
      'config/autoload/server.js': 'export default { workers: 2 }',
    }
    const app = tempApp(files, {
      packages: ['cli', 'http-server', 'telemetry', 'database', 'cache'],
    })
    const server = await serveTenon(app.path, { METRICS_ENABLED: 'true', LOG_LEVEL: 'info' })
    const job = { job_name: 'app', static_configs: [{ targets: [new URL(server.url).host] }] }
    app.write({ 'prometheus.yml': { global: { scrape_interval: '250ms' }, scrape_configs: [job] } })
    const address = `127.0.0.1:${await freePort()}`
    startProcess(
      'prometheus',
      [
        '--config.file=prometheus.yml',
        '--storage.tsdb.path=tsdb',
        `--web.listen-address=${address}`,
      ],
      app.path,
    )
    const ask = async (query) => {
      const { data } = await (
        await fetch(`http://${address}/api/v1/query?${new URLSearchParams({ query })}`)
      ).json()
      return data.result.map(({ value }) => Number(value[1]))
    }
    const answer = (query) => expect.poll(() => ask(query), { timeout: 30_000 })
    await answer('up').toEqual([1])

    let sent = 0
    const stop = new AbortController()
    const load = Array.from({ length: 8 }, async () => {
      // One busy connection each. fetch keeps spare ones, and may write to one as it closes for idling.
      const agent = new Agent({ keepAlive: true, maxSockets: 1 })
      for (; !stop.signal.aborted; sent++) {
        const [response] = await once(get(`${server.url}/work`, { agent }), 'response')
        await response.toArray()
        expect(response.statusCode).toBe(204)
      }
      agent.destroy()
    })
    for (let reload = 0; reload < 3; reload++) {
      await sleep(1500)
      const from = server.output().length
      server.child.kill('SIGHUP')
      await server.waitFor(/Reloaded 2 workers/, from)
    }
    stop.abort()
    await Promise.all(load)

    await answer('sum(http_server_request_duration_seconds_count)').toEqual([sent])
    for (const counter of [
      'http_server_request_duration_seconds_count',
      'db_client_operation_duration_seconds_bucket',
      'process_cpu_time_seconds_total',
    ])
      expect(await ask(`sum(resets(${counter}[10m]))`)).toEqual([0])
    const { panels } = JSON.parse(
      readFileSync(join(repoRoot, 'packages/telemetry/publish/grafana.json'), 'utf8'),
    )
    for (const { title, targets } of panels)
      expect(
        (await ask(targets[0].expr.replaceAll('$__rate_interval', '5m'))).some(Number.isFinite),
        title,
      ).toBe(true)

    const input = await (await fetch(`${server.url}/metrics`)).text()
    expect(spawnSync('promtool', ['check', 'metrics'], { input, encoding: 'utf8' })).toMatchObject({
      status: 0,
      stderr: '',
    })
  },
)
