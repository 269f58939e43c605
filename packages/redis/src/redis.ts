import type { PoolOptions } from '@tenonjs/pool'
import { assertShape, shape } from '@tenonjs/support'
import type { RedisKey } from 'ioredis'
import { Commander, type ReservedRedis } from './commands/commander.js'
import { connectionShape } from './config/config-shape.js'
import type { RedisConnectionConfig } from './config/redis-config.js'
import { namesServer, toSettings } from './config/settings.js'
import { mastersOf, type Client } from './connections/client.js'
import type { Connector } from './connections/connector.js'
import { ConnectionGroup } from './connections/connection-group.js'
import type {
  MessageListener,
  SubscribeCommand,
  Subscription,
  SubscriptionOptions,
} from './connections/subscriber.js'
import { invalidCall } from './redis-errors.js'

/** What an application adds to a connection's config: its name, a logger, the shrink policy. */
export type RedisOptions = Pick<PoolOptions, 'name' | 'logger' | 'frequency'>

export interface ScanOptions {
  /** How many keys Redis looks at in each step. Default 1,000. */
  readonly count?: number | undefined
  /** Only keys of this type: `'string'`, `'hash'`, `'list'`… */
  readonly type?: string | undefined
}

const SCAN_OPTIONS = shape.object({
  pattern: shape.string(),
  count: shape.integer({ min: 1 }),
  type: shape.string(),
})

const SUBSCRIPTION = shape.object({ onLost: shape.function(), onRestored: shape.function() })

const connectors = new WeakMap<Redis, Connector>()

/** An ioredis client with a connection's settings, for a library such as BullMQ. The caller closes it. */
export function reconnectingClient(redis: Redis, { patient }: { patient: boolean }): Client {
  return connectors.get(redis)!.createReconnecting(patient)
}

/**
 * A named Redis connection, with the typed commands of ioredis. It connects on first use and
 * again after any failure. Injected, it is the application's default connection.
 */
export class Redis extends Commander implements AsyncDisposable {
  readonly name: string
  /** Where it connects, without the login: `127.0.0.1:6379`. */
  readonly location: string
  readonly isCluster: boolean
  readonly keyPrefix: string
  readonly #connections: ConnectionGroup

  /** @param config Settings, or only a URL. */
  constructor(config: RedisConnectionConfig | string = {}, options: RedisOptions = {}) {
    const { name = 'default' } = options
    assertShape(connectionShape, config, `settings for Redis "${name}"`)
    const settings = toSettings(typeof config === 'string' ? { url: config } : config, name)
    const connections = new ConnectionGroup(settings, options)

    super(connections, connections.connector.errors, false)
    this.name = name
    this.location = settings.location
    this.isCluster = Boolean(settings.cluster)
    this.keyPrefix = settings.keyPrefix ?? ''
    this.#connections = connections
    connectors.set(this, connections.connector)
  }

  /**
   * Watches keys on a reserved connection while `work` runs. There, `multi().exec()` gives `null`
   * if one of them has changed.
   */
  async watch<T>(
    keys: RedisKey | readonly RedisKey[],
    work: (redis: ReservedRedis) => T,
  ): Promise<Awaited<T>> {
    requireFunction(work, 'watch(keys, async (redis) => { … })')
    return this.reserve(async (redis): Promise<Awaited<T>> => {
      await redis.watch([keys].flat())
      return await work(redis)
    })
  }

  /** Runs `work` with a connection to itself, for commands such as WAIT that belong to one. */
  async reserve<T>(work: (redis: ReservedRedis) => T): Promise<Awaited<T>> {
    requireFunction(work, 'reserve(async (redis) => { … })')
    const { errors } = this.#connections.connector
    return this.#connections.reserve((executor) =>
      work(new Commander(executor, errors, true) as ReservedRedis),
    )
  }

  /** Listens to channels. Rejects if it cannot begin; after that it outlasts every outage. */
  subscribe(
    channels: string | readonly string[],
    listener: MessageListener,
    options?: SubscriptionOptions,
  ): Promise<Subscription> {
    return this.#listen('subscribe', channels, listener, options)
  }

  /** Like `subscribe`, for patterns such as `'orders.*'`. */
  psubscribe(
    patterns: string | readonly string[],
    listener: MessageListener,
    options?: SubscriptionOptions,
  ): Promise<Subscription> {
    return this.#listen('psubscribe', patterns, listener, options)
  }

  /**
   * Walks the keys that match a glob pattern, in batches, on every master. The pattern and the keys
   * are without `keyPrefix`, as other commands take them. A key may come twice.
   */
  async *scanKeys(pattern = '*', options: ScanOptions = {}): AsyncGenerator<string[], void> {
    assertShape(SCAN_OPTIONS, { ...options, pattern }, 'scanKeys options')
    const match = this.keyPrefix.replaceAll(/[\\*?[\]]/g, '\\$&') + pattern
    const filter = ['MATCH', match, 'COUNT', options.count ?? 1000]
    if (options.type) filter.push('TYPE', options.type)
    for (const master of await this.#connections.run({ label: 'SCAN', send: mastersOf })) {
      let cursor = '0'
      do {
        // A cursor means nothing to another server, so the walk stays on the socket it began on.
        const send = (): Promise<unknown> => master.call('scan', cursor, ...filter)
        const reply = await this.#connections.run({ label: 'SCAN', send })
        const [next, keys] = reply as [string, string[]]
        cursor = next
        if (keys.length > 0) yield keys.map((key) => key.slice(this.keyPrefix.length))
      } while (cursor !== '0')
    }
  }

  /** @internal Pings the server, if the config names one or the connection has been used. */
  async checkHealth(): Promise<void> {
    const { settings, used } = this.#connections.connector
    if (settings.healthCheck ?? (used || namesServer(settings))) await this.ping()
  }

  /** Lets commands under way finish, interrupts blocking ones, and closes every socket for good. */
  close(): Promise<void> {
    return this.#connections.close()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  async #listen(
    command: SubscribeCommand,
    channels: string | readonly string[],
    listener: MessageListener,
    options: SubscriptionOptions = {},
  ): Promise<Subscription> {
    const names = [channels].flat()
    requireFunction(listener, `${command}(channels, (message, channel) => { … })`)
    assertShape(SUBSCRIPTION, options, 'subscription options')
    if (names.length === 0 || names.some((name) => typeof name !== 'string')) {
      throw invalidCall(`${command}() needs a channel`, 'Give a string, or a list of strings.')
    }
    return this.#connections.subscribe({ ...options, command, names: new Set(names), listener })
  }
}

function requireFunction(value: unknown, usage: string): void {
  if (typeof value === 'function') return
  throw invalidCall(`${usage.split('(')[0]}() needs a function`, `Write ${usage}.`)
}
