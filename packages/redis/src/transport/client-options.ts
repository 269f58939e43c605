import { isIP } from 'node:net'
import type { ClusterOptions, RedisOptions } from 'ioredis'
import type { Address } from '../config/redis-url.js'
import { tlsOptions, type Settings } from '../config/settings.js'

/** A `pooled` connection may rightly be silent for long; a `subscriber` talks to one server. */
export type Role = 'shared' | 'pooled' | 'subscriber'

type Options = Omit<RedisOptions, 'replyMapping'>

/** ioredis must never reconnect or send again by itself: that is how a write is applied twice. */
function common(settings: Settings, role: Role): Options {
  const { username, password, db, tls, keyPrefix, patienceMs, connectMs } = settings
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
    socketTimeout: role === 'pooled' ? undefined : patienceMs,
  }
}

export function serverOptions(settings: Settings, role: Role, addresses: Address[]): Options {
  const { sentinel, path, tls, timeoutMs } = settings
  const options: Options = {
    ...common(settings, role),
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

export function clusterOptions(settings: Settings, role: Role): ClusterOptions {
  return {
    redisOptions: { ...common(settings, role), enableReadyCheck: false },
    lazyConnect: true,
    enableReadyCheck: false,
    clusterRetryStrategy: null,
    // Above 0, a command whose connection broke is sent again.
    retryDelayOnFailover: 0,
    retryDelayOnClusterDown: 0,
    slotsRefreshTimeout: settings.timeoutMs / 2,
    // A certificate is for the name, not for its address.
    dnsLookup: (host, done) => done(null, host),
  }
}
