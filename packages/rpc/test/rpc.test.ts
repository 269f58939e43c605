import { once } from 'node:events'
import { connect } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { freePort } from '@tenonjs-internal/test-support/free-port'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startEtcd } from '@tenonjs-internal/test-support/messaging-servers'
import { preparedApp } from '@tenonjs-internal/test-support/prepared-app'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { createApp } from '@tenonjs/core'
import jayson from 'jayson/promise/index.js'
import { describe, expect, it, onTestFinished } from 'vitest'

const PROTOCOLS = ['jsonrpc-http', 'jsonrpc', 'jsonrpc-tcp-length-check', 'multiplex']

const SERVICE = `import { setTimeout as sleep } from 'node:timers/promises'
import { RpcError, RpcMethod, RpcService } from '@tenonjs/rpc'
@RpcService({ protocol: ${JSON.stringify(PROTOCOLS)} })
export class HTTPMathService {
  #calls = 0
  @RpcMethod() subtract(from: number, amount: number = 1) { return from - amount }
  @RpcMethod() nothing() {}
  @RpcMethod() refuse() { throw new RpcError(7, 'Not today', { why: 'é' }) }
  @RpcMethod() crash() { throw new Error('secret') }
  @RpcMethod() async slow(ms: number) { this.#calls++; await sleep(ms); return process.pid }
  @RpcMethod() calls() { return this.#calls }
  hidden() { return 'secret' }
}`
const CONFIG = `const port = (index: number) => ({ port: Number(process.env.PORTS!.split(',')[index]) })
export default { servers: { jsonrpc: port(0), 'jsonrpc-tcp-length-check': port(1), multiplex: port(2) } }`

const mathApp = preparedApp(
  {
    'app/math.ts': SERVICE,
    'config/autoload/rpc.ts': CONFIG,
    'config/autoload/server.ts': 'export default { workers: Number(process.env.WORKERS ?? 1) }',
  },
  { packages: ['cli', 'http-server', 'rpc', 'socket', 'discovery'], typescript: true },
  ['build'],
)

async function serve(env = {}) {
  const app = await mathApp()
  const tcp = [await freePort(), await freePort(), await freePort()]
  const server = await serveTenon(app.path, { PORTS: tcp.join(), ...env })
  const ports = [Number(new URL(server.url).port), ...tcp]
  return {
    ...server,
    node: (protocol: string) => ({
      host: '127.0.0.1',
      port: ports[PROTOCOLS.indexOf(protocol)]!,
    }),
  }
}

async function client(settings: object, env = {}): Promise<any> {
  abstract class HTTPMathService {}
  const config = { rpc: { clients: [{ provide: HTTPMathService, ...settings }] } }
  const app = await createApp({
    basePath: tempApp({}, { packages: ['rpc', 'socket', 'discovery'] }).path,
    env,
    config,
  })
  onTestFinished(() => app.close())
  return app.container.get(HTTPMathService)
}

/**
 * Calls over every protocol without pause while `event` happens.
 * @returns for each protocol, how many processes answered.
 */
async function underLoad(settings: (protocol: string) => object, event: () => unknown) {
  const clients = new Map()
  for (const protocol of PROTOCOLS)
    clients.set(protocol, await client({ protocol, ...settings(protocol) }))
  const stop = new AbortController()
  const answered = PROTOCOLS.map(async (protocol) => {
    const pids = new Set()
    const call = async () => {
      while (!stop.signal.aborted) pids.add(await clients.get(protocol).slow(2))
    }
    await Promise.all(Array.from({ length: 16 }, call)).catch((cause) => {
      throw new Error(`A call over ${protocol} failed`, { cause })
    })
    return pids.size
  })
  const happened = sleep(500)
    .then(event)
    .then(() => sleep(500))
    .finally(() => stop.abort())
  return (await Promise.all([Promise.all(answered), happened]))[0]
}

describe.each(PROTOCOLS)('%s', (protocol) => {
  it('gives results and the same errors, and repeats no call that may have run', async () => {
    const server = await serve()
    const down = { host: '127.0.0.1', port: await freePort() }
    const math = await client({ protocol, nodes: [down, server.node(protocol)], timeout: '1s' })

    expect([
      await math.subtract(5, 3),
      await math.subtract(5, undefined),
      await math.nothing(),
    ]).toEqual([2, 4, null])
    await expect(math.refuse()).rejects.toMatchObject({
      name: 'RpcError',
      code: 7,
      message: 'Not today',
      data: { why: 'é' },
    })
    await expect(math.crash()).rejects.toMatchObject({ code: -32_000, message: 'Internal error' })
    await expect(math.hidden()).rejects.toMatchObject({ code: -32_601 })
    for (const args of [[], ['5'], [1, 2, 3]])
      await expect(math.subtract(...args)).rejects.toMatchObject({ code: -32_602 })
    await expect(math.slow(1500)).rejects.toMatchObject({
      code: 'TENON_RPC_UNAVAILABLE',
      mayHaveRun: true,
    })
    expect(await math.calls()).toBe(1)
  })
})

it('fails no idempotent call, over any protocol, when one of two nodes is killed', async () => {
  const servers = [await serve(), await serve()]
  const answered = await underLoad(
    (protocol) => ({ nodes: servers.map(({ node }) => node(protocol)), idempotent: ['slow'] }),
    () => servers[0]!.child.kill('SIGKILL'),
  )
  expect(answered).toEqual(PROTOCOLS.map(() => 2))
})

it('fails no call of any kind, over any protocol, at a reload', async () => {
  const server = await serve({ WORKERS: '2', LOG_LEVEL: 'info' })
  const answered = await underLoad(
    (protocol) => ({ nodes: [server.node(protocol)] }),
    () => server.child.kill('SIGHUP') && server.waitFor(/Reloaded 2 workers/),
  )
  expect(Math.min(...answered)).toBeGreaterThan(1)
})

it("speaks JSON-RPC 2.0 to an outside client, and Hyperf's bytes", async () => {
  const server = await serve()
  const outside = jayson.Client.http({ ...server.node('jsonrpc-http'), path: '/rpc' })
  const method = '/h_t_t_p_math/subtract'
  expect(await outside.request(method, { amount: 2, from: 9 }, 1)).toEqual({
    jsonrpc: '2.0',
    id: 1,
    result: 7,
  })
  expect(await outside.request(method, [], 2)).toMatchObject({ id: 2, error: { code: -32_602 } })
  const call = { jsonrpc: '2.0', method, params: [1] }
  expect(await outside.request([{ ...call, id: 3 }, call])).toEqual([
    { jsonrpc: '2.0', id: 3, result: 0 },
  ])

  const post = async (body: string) => {
    const response = await fetch(`${server.url}/rpc`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    })
    return response.status === 204 ? 'nothing' : response.json()
  }
  expect(await post(JSON.stringify([call]))).toBe('nothing')
  expect([await post('{'), await post('[]'), await post('[1]')]).toMatchObject([
    { id: null, error: { code: -32_700 } },
    { error: { code: -32_600 } },
    [{ error: { code: -32_600 } }],
  ])

  const exchange = async (protocol: string, ...parts: (string | Buffer)[]): Promise<Buffer> =>
    (
      await once(
        connect(server.node(protocol)).end(Buffer.concat(parts.map((part) => Buffer.from(part)))),
        'data',
      )
    )[0]
  const u32 = (value: number) => Buffer.from([0, 0, 0, value])
  const [request, answer] = [
    JSON.stringify({ ...call, id: 'a', context: [] }),
    '{"jsonrpc":"2.0","id":"a","result":0,"context":[]}',
  ]
  expect(String(await exchange('jsonrpc', request, '\r\n'))).toBe(`${answer}\r\n`)
  expect(await exchange('jsonrpc-tcp-length-check', u32(request.length), request)).toEqual(
    Buffer.concat([u32(answer.length), Buffer.from(answer)]),
  )
  expect(
    (await exchange('multiplex', Buffer.from('000000080000000070696e67', 'hex'))).toString('hex'),
  ).toBe('0000000800000000706f6e67')
  const packed = JSON.stringify({ id: 'a', path: method, data: [1], extra: [], context: [] })
  expect(
    String((await exchange('multiplex', u32(packed.length + 4), u32(9), packed)).subarray(4)),
  ).toBe('\0\0\0\t{"id":"a","result":0,"context":[]}')
})

it.runIf(installed('etcd'))('finds its nodes through discovery', async () => {
  const etcd = await startEtcd()
  onTestFinished(() => etcd.stop())
  const env = { DISCOVERY_DRIVER: 'etcd', DISCOVERY_URL: etcd.url }
  await serve(env)
  expect(await (await client({ protocol: 'multiplex' }, env)).subtract(3)).toBe(2)
})
