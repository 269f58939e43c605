import { withDeadline } from '@tenonjs/support'
import type { Cluster, Redis } from 'ioredis'
import {
  globFor,
  type Dialect,
  type Listener,
  type RedisCacheClient,
  type Timed,
} from './redis-client.js'

const SCAN_COUNT = 1000
const CONNECT_LIMIT_MS = 10_000
const OFFLINE = new Set(['reconnecting', 'close', 'end'])

export function ioredisDialect(given: RedisCacheClient): Dialect {
  const client = given as Redis | Cluster
  return {
    isCluster: client.isCluster,
    isOffline: () => OFFLINE.has(client.status),
    isOutage: ({ message }) => message === 'Command timed out',
    gather() {
      const socket = (client as Partial<Redis>).stream
      if (!socket || socket.writableCorked > 0) return
      socket.cork()
      process.nextTick(() => socket.uncork())
    },
    scan: (prefix, timed) => scan(client, prefix, timed),
    async subscribe(channel, listener, timeoutMs) {
      const nodes = await withDeadline(masters(client), CONNECT_LIMIT_MS, silence)
      return subscribe(
        nodes[Math.floor(Math.random() * nodes.length)]!,
        channel,
        listener,
        timeoutMs,
      )
    },
  }
}

/** A Cluster lists its nodes only once it is connected, and an empty list would clear nothing. */
async function masters(client: Redis | Cluster): Promise<Redis[]> {
  if (!client.isCluster) return [client as Redis]
  await client.ping()
  const nodes = (client as Cluster).nodes('master')
  if (nodes.length === 0) throw new Error('the Cluster has no known master')
  return nodes
}

async function* scan(
  client: Redis | Cluster,
  prefix: string,
  timed: Timed,
): AsyncGenerator<string[]> {
  const own = client.options.keyPrefix ?? ''
  for (const node of await timed(() => masters(client))) {
    let cursor = '0'
    do {
      const [next, keys] = await timed(() =>
        node.scan(cursor, 'MATCH', globFor(own + prefix), 'COUNT', SCAN_COUNT),
      )
      cursor = next
      if (keys.length > 0) yield keys.map((key) => key.slice(own.length))
    } while (cursor !== '0')
  }
}

/** On a connection that never mends itself, since a silent reconnect would hide lost messages. */
async function subscribe(
  node: Redis,
  channel: string,
  listener: Listener,
  timeoutMs: number,
): Promise<() => void> {
  const socket = node.duplicate({
    lazyConnect: true,
    retryStrategy: () => null,
    sentinelRetryStrategy: () => null,
    enableOfflineQueue: false,
  })
  // Every failure also ends the connection, which is what counts.
  socket.on('error', () => {})
  try {
    const ready = socket.connect().then(() => socket.subscribe(channel))
    await withDeadline(ready, CONNECT_LIMIT_MS, silence)
  } catch (error) {
    socket.disconnect()
    throw error
  }
  const lose = (): void => listener.onLost()
  const ping = (): void => void withDeadline(socket.ping(), timeoutMs, silence).catch(lose)
  const heartbeat = setInterval(ping, timeoutMs).unref()
  socket.on('message', (_, message) => listener.onMessage(message)).on('close', lose)
  socket.stream.unref()
  return () => {
    clearInterval(heartbeat)
    socket.disconnect()
  }
}

function silence(): Error {
  return new Error('Redis did not answer')
}
