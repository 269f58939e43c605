import type { ConnectionOptions } from 'node:tls'
import { MAX_TIMER_MS, parseDuration } from '@tenonjs/support'
import type { RedisAddress, RedisConnectionConfig } from './redis-config.js'

/** A checked connection config, with its URL taken apart and durations in milliseconds. */
export interface Settings extends Omit<RedisConnectionConfig, 'tls'> {
  readonly name: string
  /** Where it connects, for messages. It holds no login. */
  readonly location: string
  /** The server, the Sentinels, or a Cluster's first nodes. */
  readonly addresses: readonly Address[]
  readonly tls: ConnectionOptions | undefined
  readonly timeoutMs: number
  /** A little under `timeoutMs`, so that a full pool is reported as that and not as a timeout. */
  readonly poolWaitMs: number
  readonly connectMs: number
}

/** The Sentinels, or the Cluster nodes to begin with, if the config lists any. */
function seedsOf({
  sentinel,
  cluster,
}: RedisConnectionConfig): readonly RedisAddress[] | undefined {
  return sentinel?.nodes ?? (typeof cluster === 'object' ? cluster.nodes : undefined)
}

/** A URL's login is for the URL's server, so all of it is dropped when another is named. */
export function urlOf(config: RedisConnectionConfig): UrlParts | undefined {
  const replaced = config.host ?? config.path ?? seedsOf(config)
  return config.url === undefined || replaced ? undefined : parseUrl(config.url)
}

/** Drops keys that are `undefined`, which would replace defaults such as the server name. */
export function tlsOptions(tls: RedisConnectionConfig['tls']): ConnectionOptions | undefined {
  if (!tls) return undefined
  return Object.fromEntries(Object.entries(tls).filter(([, value]) => value !== undefined))
}

/** Whether the URL asks for TLS to a host that is used, even if another key names it again. */
function urlAsksForTls(config: RedisConnectionConfig, addresses: readonly Address[]): boolean {
  const url = parseUrl(config.url ?? '')
  const isUrlHost = ({ host }: Address): boolean => host.toLowerCase() === url?.host.toLowerCase()
  return url?.tls === true && !config.path && addresses.some(isUrlHost)
}

/** Settings that work, but leave traffic unencrypted that was likely meant to be encrypted. */
export function tlsWarnings(config: RedisConnectionConfig, name: string): string[] {
  const usesTls = toSettings(config, name).tls !== undefined
  const at = `redis.connections.${name}`
  if (usesTls && config.sentinel && config.sentinel.tls === undefined) {
    return [
      `${at} uses TLS for the master, but not for its Sentinels. Set ${at}.sentinel.tls to true or false.`,
    ]
  }
  if (!usesTls && config.tls === undefined && !config.path && parseUrl(config.url ?? '')?.tls) {
    return [
      `${at} has a rediss:// URL, but its other settings name another server, which is reached without TLS. Set ${at}.tls to true or false.`,
    ]
  }
  return []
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
  const tls = tlsOptions(config.tls || urlAsksForTls(config, addresses))
  return {
    ...config,
    name,
    location: config.path ?? kind + addresses.map(formatAddress).join(', '),
    addresses,
    username: config.username ?? url?.username,
    password: config.password ?? url?.password,
    db: config.db ?? url?.db ?? 0,
    tls,
    timeoutMs,
    poolWaitMs: Math.ceil(timeoutMs - Math.min(timeoutMs / 20, 50)),
    connectMs: Math.min(parseDuration(config.connectTimeout ?? '5s'), MAX_TIMER_MS),
  }
}

export interface Address {
  readonly host: string
  readonly port: number
}

interface UrlParts extends Address {
  readonly username: string | undefined
  readonly password: string | undefined
  readonly db: number
  readonly tls: boolean
}

const DEFAULT_PORT = 6379

const ADDRESS = /^(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})$/i

/** @returns `undefined` unless all of the URL is understood. */
export function parseUrl(text: string): UrlParts | undefined {
  const url = URL.parse(text)
  if (!url || !/^rediss?:$/.test(url.protocol) || !url.hostname || url.hash) return undefined
  const db = url.pathname.slice(1) || (url.searchParams.get('db') ?? '0')
  // Hosting services add `family=0`, which is what happens anyway.
  const understood = [...url.searchParams].every(
    ([key, value]) => (key === 'db' && value === db) || (key === 'family' && value === '0'),
  )
  if (!understood || !/^\d{1,9}$/.test(db) || url.port === '0') return undefined
  try {
    return {
      host: url.hostname.replaceAll(/^\[|\]$/g, ''),
      port: Number(url.port || DEFAULT_PORT),
      username: decodeURIComponent(url.username) || undefined,
      password: decodeURIComponent(url.password) || undefined,
      db: Number(db),
      tls: url.protocol === 'rediss:',
    }
  } catch {
    return undefined
  }
}

export function parseAddress(address: RedisAddress): Address | undefined {
  if (typeof address !== 'string') return address
  const [, ipv6, host = ipv6, digits] = ADDRESS.exec(address) ?? []
  const port = Number(digits)
  return host !== undefined && port >= 1 && port <= 65_535 ? { host, port } : undefined
}

export function formatAddress({ host, port }: Address): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`
}
