import { once } from 'node:events'
import { createServer } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startEtcd } from '@tenonjs-internal/test-support/messaging-servers'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { createApp } from '@tenonjs/core'
import { Discovery } from '@tenonjs/discovery'
import { describe, expect, it, onTestFinished } from 'vitest'

/** A stand-in for Nacos, written from its published API. It forgets everything at a restart. */
async function startNacos() {
  const instances = new Map<string, any>()
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url!, 'http://nacos')
    if (pathname === '/nacos/v1/auth/login') return response.end('{"accessToken":"token"}')
    const { serviceName, ip, port, metadata, accessToken } = Object.fromEntries(searchParams)
    if (accessToken !== 'token') return response.writeHead(403).end()
    const service = serviceName!.replace('DEFAULT_GROUP@@', '')
    const key = `${service} ${ip} ${port}`
    const answers = {
      'POST /nacos/v1/ns/instance': () =>
        instances.set(key, { service, ip, port: Number(port), metadata: JSON.parse(metadata!) }) &&
        'ok',
      'DELETE /nacos/v1/ns/instance': () => (instances.delete(key) ? 'ok' : 'none'),
      'PUT /nacos/v1/ns/instance/beat': () =>
        JSON.stringify({ code: instances.has(key) ? 10_200 : 20_404 }),
      'GET /nacos/v1/ns/instance/list': () =>
        JSON.stringify({ hosts: [...instances.values()].filter((one) => one.service === service) }),
    }
    response.end(answers[`${request.method} ${pathname}`]())
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const { port } = server.address() as any
  const kill = async () => server.close().closeAllConnections()
  const restart = async () => {
    instances.clear()
    await once(server.listen(port, '127.0.0.1'), 'listening')
  }
  return { url: `http://127.0.0.1:${port}`, kill, restart, stop: kill }
}

async function boot(discovery: object) {
  const config = {
    discovery: { heartbeat: '300ms', refresh: '20ms', leaveDelay: '0s', ...discovery },
  }
  const app = await createApp({
    basePath: tempApp({}, { packages: ['discovery', 'http-server'] }).path,
    env: { PORT: '0', LOG_LEVEL: 'silent' },
    config,
  })
  onTestFinished(() => app.close())
  const ports = async (service = 'shop') =>
    (await app.container.get(Discovery).nodes(service))
      .map(({ port }) => port)
      .toSorted((a, b) => a - b)
  return { app, ports }
}

describe.each([
  { driver: 'nacos', start: startNacos, username: 'app', present: true },
  { driver: 'etcd', start: startEtcd, present: installed('etcd') },
])('$driver', ({ driver, start, username, present }) => {
  async function setUp() {
    const registry = await start()
    onTestFinished(() => registry.stop())
    const settings = { driver, url: registry.url, username }
    const serve = async (more = {}) => {
      const { app } = await boot({ ...settings, services: { shop: 'http' }, ...more })
      return { app, ...(await app.start())[0]! }
    }
    const { ports } = await boot(settings)
    return { registry, serve, ports, seen: () => expect.poll(() => ports(), { timeout: 15_000 }) }
  }

  it.runIf(present)('registers once it listens, and leaves before it drains', async () => {
    const { serve, ports, seen } = await setUp()
    expect(await ports()).toEqual([])
    const [leaving, staying] = [await serve({ leaveDelay: '2s' }), await serve()]
    await seen().toHaveLength(2)
    expect(await ports('sho')).toEqual([])

    const closing = leaving.app.close()
    await seen().toEqual([staying.port])
    expect((await fetch(leaving.url)).status).toBe(404)
    await closing
  })

  it.runIf(present)('keeps the last nodes through an outage, and registers after it', async () => {
    const { registry, serve, ports, seen } = await setUp()
    const first = await serve()
    await seen().toEqual([first.port])
    await registry.kill()
    await serve()
    for (let round = 0; round < 5; round++)
      expect(await sleep(40).then(() => ports())).toEqual([first.port])
    await expect(ports('other')).rejects.toThrow('cannot look up other')
    await registry.restart()
    await seen().toHaveLength(2)
  })
})

it.runIf(installed('etcd'))('reads a node that etcd holds in the first format', async () => {
  const etcd = await startEtcd()
  onTestFinished(() => etcd.stop())
  const entry = {
    key: btoa('/tenon/services/v1/shop/7'),
    value: btoa('{"host":"127.0.0.1","port":9000}'),
  }
  await fetch(`${etcd.url}/v3/kv/put`, { method: 'POST', body: JSON.stringify(entry) })

  expect(await (await boot({ driver: 'etcd', url: etcd.url })).ports()).toEqual([9000])
})

it('reads a fixed list, and names a missing URL', async () => {
  const { ports } = await boot({ nodes: { shop: [{ host: 'a', port: 1 }] } })
  expect([await ports(), await ports('constructor')]).toEqual([[1], []])
  await expect(boot({ driver: 'etcd' })).rejects.toThrow('has no URL')
})
