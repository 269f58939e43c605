import { connect as connectTo, createServer, type AddressInfo, type Socket } from 'node:net'
import { once } from 'node:events'
import type { RedisServer } from '@tenonjs-internal/test-support/redis-server'
import { Redis, type RedisConnectionConfig } from '@tenonjs/redis'
import { onTestFinished, vi } from 'vitest'

/** A connection that closes with the test. Its timeout is long, for a busy machine. */
export function connect(config: RedisConnectionConfig) {
  const warnings: string[] = []
  const logger = { warn: (message: string) => void warnings.push(message) }
  const redis = new Redis(
    { timeout: '20s', connectTimeout: '20s', ...config },
    { name: 'main', logger },
  )
  onTestFinished(() => redis.close())
  return Object.assign(redis, { warnings })
}

export const eventually = <T>(check: () => T | Promise<T>) =>
  vi.waitFor(check, { timeout: 30_000, interval: 20 })

export const failure = (work: Promise<unknown>): Promise<any> =>
  work.then(
    (value) => Promise.reject(new Error(`It succeeded, with ${JSON.stringify(value)}`)),
    (error) => error,
  )

export async function statistic(server: RedisServer, name: string): Promise<number> {
  const info = await server.command('info', 'everything')
  return Number(new RegExp(`^${name}:(?:calls=)?(\\d+)`, 'm').exec(info)?.[1] ?? 0)
}

/** The connections to a server, apart from the one that asks. */
export const clients = async (server: RedisServer) =>
  (await statistic(server, 'connected_clients')) - 1

/** A relay to a server that can lose replies, and hold back new connections. */
export async function relay(server: RedisServer) {
  const sockets: Socket[] = []
  const state = { port: 0, loseReplies: false, gate: Promise.resolve() as Promise<unknown> }
  const listener = createServer((client) => {
    sockets.push(client.on('error', () => {}))
    void state.gate.then(() => {
      const upstream = connectTo(server.port, server.host).on('error', () => {})
      sockets.push(upstream)
      client.pipe(upstream)
      upstream.on('data', (data) => (state.loseReplies ? client.destroy() : client.write(data)))
    })
  }).listen(0, '127.0.0.1')
  await once(listener, 'listening')
  state.port = (listener.address() as AddressInfo).port
  onTestFinished(() => {
    listener.close()
    for (const socket of sockets) socket.destroy()
  })
  return state
}
