import type { ConnectionOptions } from 'node:tls'
import type { PoolLimits } from '@tenonjs/pool'
import type { Duration } from '@tenonjs/support'

/** `'10.0.0.1:6379'`, `'[::1]:6379'`, or the two parts. */
export type RedisAddress = string | { readonly host: string; readonly port: number }

export interface RedisSentinelConfig {
  /** The name under which the Sentinels know the master. */
  readonly name: string
  readonly nodes: readonly RedisAddress[]
  /** The login and TLS of the Sentinels themselves. */
  readonly username?: string | undefined
  readonly password?: string | undefined
  readonly tls?: boolean | ConnectionOptions | undefined
}

export interface RedisConnectionConfig {
  /**
   * `redis://user:password@host:port/db`, or `rediss://` for TLS. The keys below override its
   * parts. It is ignored if `host`, `path`, `sentinel` or `cluster.nodes` names another server.
   */
  readonly url?: string | undefined
  /** Default `'127.0.0.1'`. */
  readonly host?: string | undefined
  /** Default 6379. */
  readonly port?: number | undefined
  /** A Unix socket. */
  readonly path?: string | undefined
  readonly username?: string | undefined
  readonly password?: string | undefined
  readonly db?: number | undefined
  /** `true`, or options for `tls.connect`. `false` does not cancel a `rediss://` URL. */
  readonly tls?: boolean | ConnectionOptions | undefined
  readonly sentinel?: RedisSentinelConfig | undefined
  /** Some of a Cluster's nodes, or `true` if `url` or `host` is one. */
  readonly cluster?: boolean | { readonly nodes: readonly RedisAddress[] } | undefined
  /** Goes before every key, but not before channels. */
  readonly keyPrefix?: string | undefined
  /** The limit for a command, the wait for a connection included. Default `'2s'`. */
  readonly timeout?: Duration | undefined
  /** The limit for one attempt to connect. Default `'5s'`. */
  readonly connectTimeout?: Duration | undefined
  /** The connections for transactions and blocking commands. */
  readonly pool?:
    Pick<PoolLimits, 'minConnections' | 'maxConnections' | 'maxIdleTime' | 'maxWaiting'> | undefined
  /** With `false`, the application is ready even while this server is down. */
  readonly healthCheck?: boolean | undefined
}

/** The `redis` config section. */
export interface RedisConfig {
  /** The connection that `Redis` injects. Default `'default'`. */
  readonly default?: string | undefined
  /** Settings, or only a URL, by name. */
  readonly connections?: Readonly<Record<string, RedisConnectionConfig | string>> | undefined
}
