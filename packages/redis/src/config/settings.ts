import type { ConnectionOptions } from 'node:tls'
import { MAX_TIMER_MS, parseDuration } from '@tenonjs/support'
import type { RedisAddress, RedisConnectionConfig } from './redis-config.js'
import {
  DEFAULT_PORT,
  formatAddress,
  parseAddress,
  parseUrl,
  type Address,
  type UrlParts,
} from './redis-url.js'

/** A checked connection config, with its URL taken apart and durations in milliseconds. */
export interface Settings extends Omit<RedisConnectionConfig, 'tls'> {
  readonly name: string
  /** Where it connects, for messages. It holds no login. */
  readonly location: string
  /** The server, the Sentinels, or a Cluster's first nodes. */
  readonly addresses: readonly Address[]
  readonly tls: ConnectionOptions | undefined
  readonly timeoutMs: number
  /** A little under `timeoutMs`, for the limits that must strike first: they know the reason. */
  readonly patienceMs: number
  readonly connectMs: number
}

const seedsOf = ({
  sentinel,
  cluster,
}: RedisConnectionConfig): readonly RedisAddress[] | undefined =>
  sentinel?.nodes ?? (typeof cluster === 'object' ? cluster.nodes : undefined)

/** A URL's login is for the URL's server, so all of it is dropped when another is named. */
export function urlOf(config: RedisConnectionConfig): UrlParts | undefined {
  const replaced = config.host ?? config.path ?? seedsOf(config)
  return config.url === undefined || replaced ? undefined : parseUrl(config.url)
}

export function tlsOptions(tls: RedisConnectionConfig['tls']): ConnectionOptions | undefined {
  return tls === true ? {} : tls || undefined
}

/** Whether the config says where the server is, and does not leave that to the defaults. */
export function namesServer(config: RedisConnectionConfig): boolean {
  return (config.url ?? config.host ?? config.port ?? config.path ?? seedsOf(config)) !== undefined
}

export function toSettings(config: RedisConnectionConfig, name: string): Settings {
  const url = urlOf(config)
  const server = {
    host: config.host ?? url?.host ?? '127.0.0.1',
    port: config.port ?? url?.port ?? DEFAULT_PORT,
  }
  const addresses = seedsOf(config)?.map((address) => parseAddress(address)!) ?? [server]
  const kind = config.sentinel ? 'Sentinels ' : config.cluster ? 'Cluster ' : ''
  const timeoutMs = Math.min(parseDuration(config.timeout ?? '2s'), MAX_TIMER_MS)
  return {
    ...config,
    name,
    location: config.path ?? kind + addresses.map(formatAddress).join(', '),
    addresses,
    username: config.username ?? url?.username,
    password: config.password ?? url?.password,
    db: config.db ?? url?.db ?? 0,
    tls: tlsOptions(config.tls ?? url?.tls),
    timeoutMs,
    patienceMs: Math.ceil(timeoutMs - Math.min(timeoutMs / 20, 50)),
    connectMs: Math.min(parseDuration(config.connectTimeout ?? '5s'), MAX_TIMER_MS),
  }
}
