import { isIP } from 'node:net'
import { performance } from 'node:perf_hooks'
import { setTimeout as sleep } from 'node:timers/promises'
import type { ConnectionOptions } from 'node:tls'
import { messageOf } from '@tenonjs/contracts'
import { withDeadline } from '@tenonjs/support'
import type { Cluster, ClusterOptions, Redis, RedisOptions } from 'ioredis'
import { formatAddress, tlsOptions, type Address, type Settings } from '../config/settings.js'
import { isRefusal, RedisErrors } from '../redis-errors.js'
import { destroy, isCluster, loadLibrary, type Client } from './client.js'

/** What a connection is for. On a Cluster, a `subscriber` connects to one node only. */
export type Role = 'shared' | 'pooled' | 'subscriber'

type Options = Omit<RedisOptions, 'replyMapping'>

const LOADING_PAUSE_MS = 100
/** Redis 6 wraps the reply in a script's error: `ERR Error running script …: -READONLY You can't…`. */
const READ_ONLY = /(^|: -)READONLY /

/** Opens the ioredis clients of one named connection. */
export class Connector {
  readonly settings: Settings
  readonly errors: RedisErrors
  /** Whether anything has tried to connect. */
  used = false
  /** Why a Cluster's node last failed. ioredis tells its commands only that the connection closed. */
  lastNodeError: { readonly error: unknown; readonly at: number } | undefined
  #discovered: Address[] = []
  #attempts = 0

  constructor(settings: Settings) {
    this.settings = settings
    this.errors = new RedisErrors(settings)
  }

  /** Gives a client that is ready for commands. `onEnd` is told when it can no longer be used. */
  async connect(role: Role, signal: AbortSignal, onEnd: (client: Client) => void): Promise<Client> {
    this.used = true
    loadLibrary()
    const before = performance.eventLoopUtilization()
    const client = await this.#attempt(role, signal).catch((error: unknown) => {
      // The timers of ioredis take a blocked event loop for a silent server.
      const wasBlocked =
        performance.eventLoopUtilization(before).active > this.settings.timeoutMs / 2
      if (!wasBlocked || signal.aborted) throw error
      return this.#attempt(role, signal)
    })
    return client.once('end', () => onEnd(client))
  }

  async #attempt(role: Role, signal: AbortSignal): Promise<Client> {
    const { Redis } = loadLibrary()
    const { cluster, sentinel, tls } = this.settings
    const addresses = this.#addresses()
    if (!sentinel && (!cluster || role === 'subscriber')) {
      return await this.#open(new Redis(serverOptions(this.settings, addresses[0]!)), signal)
    }
    const candidates = sentinel
      ? sentinelOptions(this.settings, addresses).map((options) => () => new Redis(options))
      : [() => this.#createCluster(addresses)]
    let failure: unknown
    for (const create of candidates) {
      try {
        return await this.#open(create(), signal)
      } catch (error) {
        if (signal.aborted) throw error
        failure = this.#reasonOf(error)
      }
    }
    // ioredis hides why a Sentinel or a node closed the connection, so ask one directly.
    const seedTls = sentinel ? tlsOptions(sentinel.tls) : tls
    if (seedTls && messageOf(failure).includes('Connection is closed')) {
      const { username, password } = sentinel ?? this.settings
      const seed = { ...this.settings, username, password, db: 0, tls: seedTls }
      destroy(await this.#open(new Redis(serverOptions(seed, addresses[0]!)), signal))
    }
    throw failure
  }

  /**
   * A client that reconnects by itself, for a library that manages its own. It has no key prefix.
   * @param patient Whether commands wait out an outage, or fail with the connection.
   */
  createReconnecting(patient: boolean): Client {
    const { Redis } = loadLibrary()
    const addresses = this.#addresses()
    const retry = (attempt: number): number => Math.min(attempt * 100, 1000)
    const options = {
      keyPrefix: '',
      lazyConnect: false,
      enableOfflineQueue: true,
      enableReadyCheck: true,
      autoResendUnfulfilledCommands: patient,
      maxRetriesPerRequest: patient ? null : 0,
    }
    if (this.settings.cluster) {
      const redisOptions = { ...commonOptions(this.settings), ...options }
      return this.#createCluster(addresses, {
        redisOptions,
        lazyConnect: false,
        clusterRetryStrategy: retry,
        retryDelayOnFailover: 100,
        retryDelayOnClusterDown: 100,
      })
    }
    const server = this.settings.sentinel
      ? sentinelOptions(this.settings, addresses)[0]!
      : serverOptions(this.settings, addresses[0]!)
    return new Redis({ ...server, ...options, retryStrategy: retry, sentinelRetryStrategy: retry })
  }

  /** Connects within `connectTimeout`. */
  async #open(client: Client, signal: AbortSignal): Promise<Client> {
    const { connectMs } = this.settings
    let onAbort!: () => void
    const ready = new Promise<void>((resolve, reject) => {
      onAbort = () => reject(signal.reason as Error)
      signal.throwIfAborted()
      signal.addEventListener('abort', onAbort)
      // ioredis only reports a failed SELECT here, and then goes on in the database 0.
      client.on('error', reject)
      client
        .connect()
        .then(() => (isCluster(client) ? undefined : checkReady(client)))
        .then(resolve, reject)
    })
    try {
      await withDeadline(ready, connectMs, () => new Error(`not ready within ${connectMs}ms`))
      return client
    } catch (error) {
      destroy(client)
      throw error
    } finally {
      signal.removeEventListener('abort', onAbort)
    }
  }

  #createCluster(
    addresses: Address[],
    overrides: Omit<ClusterOptions, 'replyMapping'> = {},
  ): Cluster {
    const { Cluster } = loadLibrary()
    const { timeoutMs, tls } = this.settings
    const cluster = new Cluster(addresses, {
      redisOptions: commonOptions(this.settings),
      lazyConnect: true,
      enableReadyCheck: false,
      clusterRetryStrategy: null,
      // Above 0, a command whose connection broke is sent again.
      retryDelayOnFailover: 0,
      retryDelayOnClusterDown: 0,
      // After TRYAGAIN nothing has run. All 16 retries must be over before the command times out.
      retryDelayOnTryAgain: Math.min(100, timeoutMs / 32),
      slotsRefreshTimeout: timeoutMs / 2,
      // Keeps the host name, which the certificate is checked against.
      dnsLookup: (host, done) => done(null, host),
      ...overrides,
    })
    return cluster
      .on('+node', ({ options }: Redis) => (options.tls = withServerName(tls, options.host!)))
      .on('node error', (error: unknown) => (this.lastNodeError = { error, at: performance.now() }))
      .on('refresh', () => {
        this.#discovered = cluster
          .nodes()
          .map(({ options }) => ({ host: options.host!, port: options.port! }))
      })
  }

  /** ioredis says that every node or Sentinel is unreachable even if they answered. */
  #reasonOf(error: unknown): unknown {
    const [, last] = /^All sentinels .*Last error: (.*)/.exec(messageOf(error)) ?? []
    if (!last) return (error as { lastNodeError?: Error }).lastNodeError ?? error
    return new Error(`no Sentinel names a master "${this.settings.sentinel?.name}": ${last}`)
  }

  /** Each attempt begins with another address, so that one dead server cannot stop them all. */
  #addresses(): Address[] {
    const known = [...this.settings.addresses, ...this.#discovered]
    const all = [...new Map(known.map((item) => [formatAddress(item), { ...item }])).values()]
    const first = this.#attempts++ % all.length
    return [...all.slice(first), ...all.slice(0, first)]
  }
}

/**
 * Waits while the server loads its data, and refuses a master that Sentinel has demoted. It replaces
 * the check of ioredis, which fails where INFO is disabled. A command that is refused is skipped.
 */
async function checkReady(client: Redis): Promise<void> {
  const refusal = (error: unknown): string => {
    if (isRefusal(error)) return error.message
    throw error
  }
  while ((await client.ping().catch(refusal)).startsWith('LOADING')) await sleep(LOADING_PAUSE_MS)
  if (!client.options.sentinels) return
  const role = await client.role().then(
    ([name]) => `role:${String(name)}`,
    () => client.info('replication').catch(refusal),
  )
  if (role.includes('role:slave')) throw new Error('the master that Sentinel names is a replica')
}

/** ioredis must never reconnect or send again by itself: that is how a write is applied twice. */
function commonOptions({ username, password, db, tls, keyPrefix, connectMs }: Settings): Options {
  return {
    username,
    password,
    db,
    tls,
    keyPrefix,
    lazyConnect: true,
    enableReadyCheck: false,
    retryStrategy: null,
    autoResendUnfulfilledCommands: false,
    maintNotifications: 'disabled',
    connectTimeout: connectMs,
    disconnectTimeout: 200,
  }
}

function masterOptions(settings: Settings): Options {
  return {
    ...commonOptions(settings),
    enableOfflineQueue: false,
    // The master has become a replica. The next connection finds the new one.
    reconnectOnError: (error) => READ_ONLY.test(error.message),
  }
}

function serverOptions(settings: Settings, { host, port }: Address): Options {
  const { path, tls } = settings
  const server = path ? { path } : { host, port, tls: withServerName(tls, host) }
  return { ...masterOptions(settings), ...server }
}

/**
 * The options to try in turn. ioredis sends one TLS server name to all the Sentinels that it is
 * given, so those with different names are given to different clients.
 */
function sentinelOptions(settings: Settings, addresses: Address[]): Options[] {
  const { name, username, password, tls: given } = settings.sentinel!
  const tls = tlsOptions(given)
  const nameOf = ({ host }: Address): string | undefined => withServerName(tls, host)?.servername
  return [...new Set(addresses.map(nameOf))].map((servername) => ({
    ...masterOptions(settings),
    name,
    sentinels: addresses.filter((address) => nameOf(address) === servername),
    sentinelUsername: username,
    sentinelPassword: password,
    sentinelTLS: tls && { ...tls, servername },
    updateSentinels: servername === tls?.servername,
    enableTLSForSentinelMode: settings.tls !== undefined,
    // ioredis connects to the master with this object, so the name can be added here.
    natMap: (address: string) => {
      const [, host = '', port] = /^(.*):(\d+)$/.exec(address) ?? []
      return { host, port: Number(port), ...withServerName({}, host) }
    },
    sentinelCommandTimeout: settings.timeoutMs / 2,
    sentinelRetryStrategy: () => null,
    sentinelReconnectStrategy: () => 1000,
    failoverDetector: true,
  }))
}

/** Node sends no server name unless it is given one, and an IP address may not be one. */
function withServerName(
  tls: ConnectionOptions | undefined,
  host: string,
): ConnectionOptions | undefined {
  return tls && !isIP(host) ? { servername: host, ...tls } : tls
}
