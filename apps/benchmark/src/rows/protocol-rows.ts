import assert from 'node:assert/strict'
import { once, type EventEmitter } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { HttpServer } from '../harness/http-server.js'
import { inBenchmark, peer, tenon } from '../harness/paths.js'
import { freePort, HOST } from '../harness/ports.js'
import { figure, median, ratio, speedRatio, TENON } from '../harness/report.js'
import { alternate, type Runner } from '../harness/rounds.js'
import { WARM_UP_SECONDS } from './http-rows.js'
import type { Row } from './row.js'

const [LISTENERS, BROADCASTS, IDLE_SOCKETS, CALLERS] = [1000, 50, 10_000, 64]
const TEXT = 'x'.repeat(100)
const ROOMS = {
  [TENON]: tenon('protocol-app'),
  ws: peer('room'),
  'Socket.IO': peer('room', 'socket.io'),
}

type Client = EventEmitter & { send(text: string): unknown; close(): unknown }

async function connectAll(
  { url }: HttpServer,
  args: readonly string[],
  count: number,
): Promise<Client[]> {
  const [{ io }, { WebSocket }] = await Promise.all([import('socket.io-client'), import('ws')])
  const isSocketIo = args.includes('socket.io')
  const connect = async (): Promise<Client> => {
    const options = {
      path: '/room',
      transports: ['websocket'],
      forceNew: true,
      reconnection: false,
    }
    const client = (isSocketIo
      ? io(url, options)
      : new WebSocket(`${url}/room`)) as unknown as Client
    await once(client, isSocketIo ? 'connect' : 'open')
    return client.on('error', () => {})
  }
  const clients: Client[] = []
  while (clients.length < count)
    clients.push(...(await Promise.all(Array.from({ length: 100 }, connect))))
  return clients
}

const broadcast: Row = {
  title: 'A broadcast to 1,000 sockets',
  async measure({ node, rounds }) {
    const samples = await alternate(ROOMS, rounds, async (args): Promise<Runner> => {
      const server = await HttpServer.start([node.path, ...args])
      const clients = await connectAll(server, args, LISTENERS)
      const round: Runner['round'] = async () => {
        const before = server.cpuTime()
        for (let count = 0; count < BROADCASTS; count++) {
          const heard = Promise.all(clients.map((client) => once(client, 'message')))
          clients[0]!.send(TEXT)
          await heard
        }
        return { cpu: (server.cpuTime() - before) / BROADCASTS }
      }
      await round()
      return { round, [Symbol.asyncDispose]: () => server.stop() }
    })
    return [...samples.keys()].map((name) => ({
      Server: name,
      'CPU µs': figure(median(samples, name, 'cpu')),
      "Tenon's speed": speedRatio(samples, name, name === 'ws' ? 0.85 : 1),
    }))
  },
}

const sockets: Row = {
  title: 'Memory for 10,000 idle sockets',
  async measure({ node }) {
    const table = []
    for (const [name, args] of Object.entries(ROOMS)) {
      await using server = await HttpServer.start([node.path, ...args])
      const before = server.memory()
      await connectAll(server, args, IDLE_SOCKETS)
      await sleep(2000)
      table.push({
        Server: name,
        'MiB before': figure(before),
        'MiB with them': figure(server.memory()),
      })
    }
    return table
  },
}

interface Caller {
  add(a: number, b: number): Promise<number>
  close(): unknown
}

async function tenonCaller(port: number): Promise<Caller> {
  abstract class Calculator {
    abstract add(a: number, b: number): Promise<number>
  }
  const clients = [{ provide: Calculator, protocol: 'multiplex', nodes: [{ host: HOST, port }] }]
  const app = await (
    await import('@tenonjs/core')
  ).createApp({ basePath: inBenchmark('protocol-app'), config: { rpc: { clients } } })
  const calculator = app.container.get(Calculator)
  return { add: (a, b) => calculator.add(a, b), close: () => app.close() }
}

async function nestCaller(port: number): Promise<Caller> {
  const [{ ClientTCP }, { firstValueFrom }] = await Promise.all([
    import('@nestjs/microservices'),
    import('rxjs'),
  ])
  const client = new ClientTCP({ host: HOST, port })
  return {
    add: (a, b) => firstValueFrom(client.send<number>('add', [a, b])),
    close: () => client.close(),
  }
}

const rpc: Row = {
  title: 'RPC over one TCP connection, with 64 callers',
  async measure({ node, rounds }) {
    const samples = await alternate(
      { [TENON]: tenon('protocol-app'), NestJS: peer('nest/rpc') },
      rounds,
      async (args): Promise<Runner> => {
        const port = await freePort()
        const server = await HttpServer.start([node.path, ...args], {
          env: { RPC_PORT: String(port) },
        })
        const caller = await (args.length > 1
          ? tenonCaller(port)
          : nestCaller(Number(new URL(server.url).port)))
        const round: Runner['round'] = async () => {
          const [before, end] = [server.cpuTime(), performance.now() + 1000]
          let calls = 0
          const call = async (): Promise<void> => {
            for (; performance.now() < end; calls++) assert.equal(await caller.add(2, 3), 5)
          }
          await Promise.all(Array.from({ length: CALLERS }, call))
          return { calls, cpu: (server.cpuTime() - before) / calls }
        }
        for (let second = 0; second < WARM_UP_SECONDS; second++) await round()
        return {
          round,
          async [Symbol.asyncDispose]() {
            await caller.close()
            await server.stop()
          },
        }
      },
    )
    return [...samples.keys()].map((name) => ({
      Server: name,
      'Calls/s': figure(median(samples, name, 'calls')),
      'CPU µs': figure(median(samples, name, 'cpu'), 1),
      "Tenon's rate": ratio(samples, 'calls', [TENON, name], { atLeast: 1.5 }),
    }))
  },
}

export const protocolRows = { broadcast, sockets, rpc }
