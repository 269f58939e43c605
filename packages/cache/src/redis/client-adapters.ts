import type { RedisClient, TenonError } from '@tenonjs/contracts'
import type { Redis as TenonRedis } from '@tenonjs/redis'
import { withDeadline } from '@tenonjs/support'
import type { Cluster, Redis } from 'ioredis'

/** An ioredis client or Cluster, or a connection of `@tenonjs/redis`. The store never closes it. */
export interface RedisCacheClient extends Pick<
  RedisClient,
  'ping' | 'get' | 'getBuffer' | 'set' | 'psetex' | 'unlink' | 'publish' | 'eval'
> {}

export interface Listener {
  onMessage(message: string): void
  /** Messages may have been missed. */
  onLost(): void
}

/** Runs one command within the store's time limit. */
type Timed = <T>(command: () => Promise<T>) => Promise<T>

/** The operations in which ioredis and `@tenonjs/redis` differ. */
export interface ClientAdapter {
  readonly isCluster: boolean
  /** Whether the client knows that it has no connection, and would only queue a command. */
  isOffline(): boolean
  /** Whether a command failed for want of an answer, rather than being refused. */
  isOutage(error: Error): boolean
  /** Makes the commands of this tick share one write to the socket. */
  batchWrites(): void
  /** The keys that start with `prefix` on every master, in batches, without the client's own prefix. */
  scan(prefix: string, timed: Timed): AsyncIterable<string[]>
  /** Resolves, with a way to stop, once messages are sure to arrive. */
  subscribe(channel: string, listener: Listener, timeoutMs: number): Promise<() => void>
}

function globFor(prefix: string): string {
  return `${prefix.replaceAll(/[\\*?[\]]/g, '\\$&')}*`
}

const OUTAGES = new Set(['TENON_REDIS_UNAVAILABLE', 'TENON_REDIS_TIMEOUT'])

export function tenonAdapter(client: RedisCacheClient): ClientAdapter {
  const redis = client as TenonRedis
  return {
    isCluster: redis.isCluster,
    isOutage: (error) => OUTAGES.has((error as TenonError).code),
    // The connection limits its own waits and batches its own writes.
    isOffline: () => false,
    batchWrites() {},
    scan: (prefix) => redis.scanKeys(globFor(prefix)),
    async subscribe(channel, listener) {
      const subscription = await redis.subscribe(channel, (text) => listener.onMessage(text), {
        onLost: () => listener.onLost(),
      })
      return () => void subscription.unsubscribe()
    },
  }
}

const SCAN_COUNT = 1000
const CONNECT_LIMIT_MS = 10_000
const OFFLINE = new Set(['reconnecting', 'close', 'end'])

export function ioredisAdapter(given: RedisCacheClient): ClientAdapter {
  const client = given as Redis | Cluster
  return {
    isCluster: client.isCluster,
    isOffline: () => OFFLINE.has(client.status),
    isOutage: ({ message }) => message === 'Command timed out',
    batchWrites() {
      const socket = (client as Partial<Redis>).stream
      if (!socket || socket.writableCorked > 0) return
      socket.cork()
      process.nextTick(() => socket.uncork())
    },
    scan: (prefix, timed) => scan(client, prefix, timed),
    subscribe: (channel, listener, timeoutMs) => subscribe(client, channel, listener, timeoutMs),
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
  const clientPrefix = client.options.keyPrefix ?? ''
  for (const node of await timed(() => masters(client))) {
    let cursor = '0'
    do {
      const [next, keys] = await timed(() =>
        node.scan(cursor, 'MATCH', globFor(clientPrefix + prefix), 'COUNT', SCAN_COUNT),
      )
      cursor = next
      if (keys.length > 0) yield keys.map((key) => key.slice(clientPrefix.length))
    } while (cursor !== '0')
  }
}

/** Uses a connection that does not reconnect, because a reconnect would hide lost messages. */
async function subscribe(
  client: Redis | Cluster,
  channel: string,
  listener: Listener,
  timeoutMs: number,
): Promise<() => void> {
  const nodes = await withDeadline(masters(client), CONNECT_LIMIT_MS, noAnswer)
  const node = nodes[Math.floor(Math.random() * nodes.length)]!
  const socket = node.duplicate({
    lazyConnect: true,
    retryStrategy: () => null,
    sentinelRetryStrategy: () => null,
    enableOfflineQueue: false,
  })
  // Every error also closes the connection, which is handled below.
  socket.on('error', () => {})
  try {
    const ready = socket.connect().then(() => socket.subscribe(channel))
    await withDeadline(ready, CONNECT_LIMIT_MS, noAnswer)
  } catch (error) {
    socket.disconnect()
    throw error
  }
  const lose = (): void => listener.onLost()
  const ping = (): void => void withDeadline(socket.ping(), timeoutMs, noAnswer).catch(lose)
  const heartbeat = setInterval(ping, timeoutMs).unref()
  socket.on('message', (_, message) => listener.onMessage(message)).on('close', lose)
  socket.stream.unref()
  return () => {
    clearInterval(heartbeat)
    socket.disconnect()
  }
}

function noAnswer(): Error {
  return new Error('Redis did not answer')
}
