import { messageOf } from '@tenonjs/contracts'
import { formatAddress, type Address } from '../config/redis-url.js'
import type { Settings } from '../config/settings.js'
import { Failures } from '../redis-errors.js'
import { clusterOptions, serverOptions, type Role } from './client-options.js'
import { destroy } from './client.js'
import type { Client } from './job.js'
import { loadLibrary } from './library.js'

/** Opens the sockets of one named connection. */
export class Dialer {
  readonly settings: Settings
  readonly failures: Failures
  /** Whether anything has tried to connect. */
  used = false
  #discovered: Address[] = []
  #attempts = 0

  constructor(settings: Settings) {
    this.settings = settings
    this.failures = new Failures(settings)
  }

  /** Connects within `connectTimeout`. `onEnd` is told when the client can no longer be used. */
  dial(role: Role, signal: AbortSignal, onEnd: (client: Client) => void): Promise<Client> {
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
      return new Redis(serverOptions(this.settings, role, addresses))
    }
    const cluster = new Cluster(addresses, clusterOptions(this.settings, role))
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
