import type { RedisAddress } from './redis-config.js'

export interface Address {
  readonly host: string
  readonly port: number
}

export interface UrlParts extends Address {
  readonly username: string | undefined
  readonly password: string | undefined
  readonly db: number
  readonly tls: boolean
}

export const DEFAULT_PORT = 6379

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
