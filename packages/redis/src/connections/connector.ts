import { isIP } from 'node:net'
import { messageOf } from '@tenonjs/contracts'
import type { ClusterOptions, RedisOptions } from 'ioredis'
import { formatAddress, tlsOptions, type Address, type Settings } from '../config/settings.js'
import { RedisErrors } from '../redis-errors.js'
import { destroy, loadLibrary, type Client } from './client.js'

/** Opens the sockets of one named connection. */
export class Connector {
  readonly settings: Settings
  readonly errors: RedisErrors
  /** Whether anything has tried to connect. */
  used = false
  #discovered: Address[] = []
  #attempts = 0

  constructor(settings: Settings) {
    this.settings = settings
    this.errors = new RedisErrors(settings)
  }

  /** Connects within `connectTimeout`. `onEnd` is told when the client can no longer be used. */
  connect(role: Role, signal: AbortSignal, onEnd: (client: Client) => void): Promise<Client> {
    const { connectMs } = this.settings
    const client = this.#create(role)
    this.used = true
    return new Promise((resolve, reject) => {
      let settled = false
      const settle = (error?: unknown): void => {
        if (settled) return
        settled = true
        clearTimeout(timer)
        if (error === undefined) return resolve(client)
        destroy(client)
        reject(this.#reasonOf(error))
      }
      const timer = setTimeout(
        () => settle(new Error(`not ready within ${connectMs}ms`)),
        connectMs,
      )
      signal.addEventListener('abort', () => settle(signal.reason))
      // ioredis only reports a failed SELECT here, and then goes on in the database 0.
      client.on('error', settle)
      client.once('end', () => onEnd(client))
      client.connect().then(() => settle(), settle)
    })
  }

  #create(role: Role): Client {
    const { Cluster, Redis } = loadLibrary()
    const addresses = this.#addresses()
    if (!this.settings.cluster || role === 'subscriber') {
      return new Redis(serverOptions(this.settings, addresses))
    }
    const cluster = new Cluster(addresses, clusterOptions(this.settings))
    return cluster.on('refresh', () => {
      this.#discovered = cluster
        .nodes()
        .map(({ options }) => ({ host: options.host!, port: options.port! }))
    })
  }

  /** ioredis says that every node or Sentinel is unreachable even if they answered. */
  #reasonOf(error: unknown): unknown {
    const [, last] = /^All sentinels .*Last error: (.*)/.exec(messageOf(error)) ?? []
    if (last)
      return new Error(`no Sentinel names a master "${this.settings.sentinel?.name}": ${last}`)
    return (error as { lastNodeError?: Error }).lastNodeError ?? error
  }

  /** Each attempt begins with another address, so that one dead server cannot stop them all. */
  #addresses(): Address[] {
    const known = [...this.settings.addresses, ...this.#discovered]
    const all = [...new Map(known.map((item) => [formatAddress(item), { ...item }])).values()]
    const first = this.#attempts++ % all.length
    return [...all.slice(first), ...all.slice(0, first)]
  }
}

/** What a connection is for. On a Cluster, a `subscriber` connects to one node only. */
export type Role = 'shared' | 'pooled' | 'subscriber'

type Options = Omit<RedisOptions, 'replyMapping'>

/** ioredis must never reconnect or send again by itself: that is how a write is applied twice. */
function common(settings: Settings): Options {
  const { username, password, db, tls, keyPrefix, connectMs } = settings
  return {
    username,
    password,
    db,
    tls,
    keyPrefix,
    lazyConnect: true,
    retryStrategy: null,
    autoResendUnfulfilledCommands: false,
    maintNotifications: 'disabled',
    connectTimeout: connectMs,
    disconnectTimeout: 200,
  }
}

function serverOptions(settings: Settings, addresses: Address[]): Options {
  const { sentinel, path, tls, timeoutMs } = settings
  const options: Options = {
    ...common(settings),
    enableOfflineQueue: false,
    // The master has become a replica. The next connection finds the new one.
    reconnectOnError: (error) => error.message.startsWith('READONLY'),
  }
  if (path) return { ...options, path }
  if (!sentinel) {
    const { host, port } = addresses[0]!
    const servername = isIP(host) ? undefined : host
    return { ...options, host, port, tls: tls && { servername, ...tls } }
  }
  return {
    ...options,
    name: sentinel.name,
    sentinels: addresses,
    sentinelUsername: sentinel.username,
    sentinelPassword: sentinel.password,
    sentinelTLS: tlsOptions(sentinel.tls),
    enableTLSForSentinelMode: tls !== undefined,
    sentinelCommandTimeout: timeoutMs / 2,
    sentinelRetryStrategy: () => null,
    sentinelReconnectStrategy: () => 1000,
    failoverDetector: true,
  }
}

function clusterOptions(settings: Settings): ClusterOptions {
  return {
    redisOptions: { ...common(settings), enableReadyCheck: false },
    lazyConnect: true,
    enableReadyCheck: false,
    clusterRetryStrategy: null,
    // Above 0, a command whose connection broke is sent again.
    retryDelayOnFailover: 0,
    retryDelayOnClusterDown: 0,
    slotsRefreshTimeout: settings.timeoutMs / 2,
    // Keeps the host name, which the certificate is checked against.
    dnsLookup: (host, done) => done(null, host),
  }
}
