import type { AddressInfo } from 'node:net'
import type { Duplex } from 'node:stream'
import { messageOf, TenonError, type ServerAddress } from '@tenonjs/contracts'
import { Connections } from './connections.js'
import type { Front } from './front.js'
import { nodeFront } from './node-front.js'
import { pluginsOf } from './plugins.js'
import { DEFAULT_HOST } from './settings.js'
import type { Site } from './site.js'

const LISTEN_FAILURES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use',
  EACCES: 'this user may not open the port',
  EADDRNOTAVAIL: 'the address does not belong to this machine',
  ENOTFOUND: 'the host is unknown',
}

/** One entry of `server.servers`. */
export class NamedServer {
  readonly #site: Site
  readonly #front: Front
  readonly #connections: Connections

  static async create(site: Site): Promise<NamedServer> {
    const plugins = pluginsOf(site.settings, site.name)
    if (plugins.length === 0) return new NamedServer(site, nodeFront(site))
    const { fastifyFront } = await import('./fastify/fastify-front.js')
    return new NamedServer(site, await fastifyFront(site, plugins))
  }

  private constructor(site: Site, front: Front) {
    this.#site = site
    this.#front = front
    this.#connections = new Connections(front.server)
  }

  async listen(): Promise<ServerAddress> {
    const { name, settings } = this.#site
    const { host = DEFAULT_HOST, port: wanted } = settings.servers[name]!
    const authority = host.includes(':') ? `[${host}]` : host
    try {
      await this.#front.listen(host, wanted)
    } catch (cause) {
      const reason = LISTEN_FAILURES[(cause as { code: string }).code] ?? messageOf(cause)
      const source = name === 'http' ? 'PORT and HOST, or ' : ''
      throw new TenonError(
        'TENON_LISTEN_FAILED',
        `cannot listen on ${authority}:${wanted}: ${reason}. Check ${source}server.servers.${name}.`,
        { cause },
      )
    }
    const { port } = this.#front.server.address() as AddressInfo
    return { name, host, port, url: `http://${authority}:${port}` }
  }

  /** Serves a connection that came through no port. */
  accept(socket: Duplex): void {
    this.#front.server.emit('connection', socket)
  }

  /** Stops accepting at once, and resolves when all work is done and the plugins have closed. */
  close(): Promise<void> {
    return this.#front.close(this.#connections.drain().then(() => this.#site.inFlight.none()))
  }

  /** @returns how many responses were unfinished. */
  cutOff(): number {
    return this.#connections.destroy()
  }
}
