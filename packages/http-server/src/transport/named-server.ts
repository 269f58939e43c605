import type { AddressInfo } from 'node:net'
import type { Duplex } from 'node:stream'
import { messageOf, TenonError, type ServerAddress } from '@tenonjs/contracts'
import type { FastifyInstance } from 'fastify'
import { Connections } from './connections.js'
import { createFastify } from './create-fastify.js'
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
  readonly #fastify: FastifyInstance
  readonly #connections: Connections

  static async create(site: Site): Promise<NamedServer> {
    const connections = new Connections()
    return new NamedServer(site, await createFastify(site, connections), connections)
  }

  private constructor(site: Site, fastify: FastifyInstance, connections: Connections) {
    this.#site = site
    this.#fastify = fastify
    this.#connections = connections
  }

  async listen(): Promise<ServerAddress> {
    const { name, settings } = this.#site
    const { host = DEFAULT_HOST, port: wanted } = settings.servers[name]!
    const authority = host.includes(':') ? `[${host}]` : host
    try {
      await this.#fastify.listen({ host, port: wanted })
    } catch (cause) {
      const reason = LISTEN_FAILURES[(cause as { code: string }).code] ?? messageOf(cause)
      const source = name === 'http' ? 'PORT and HOST, or ' : ''
      throw new TenonError(
        'TENON_LISTEN_FAILED',
        `cannot listen on ${authority}:${wanted}: ${reason}. Check ${source}server.servers.${name}.`,
        { cause },
      )
    }
    const { port } = this.#fastify.server.address() as AddressInfo
    return { name, host, port, url: `http://${authority}:${port}` }
  }

  /** Serves a connection that came through no port. */
  accept(socket: Duplex): void {
    this.#fastify.server.emit('connection', socket)
  }

  /** Stops accepting at once, and resolves when all work is done and the plugins have closed. */
  async close(): Promise<void> {
    this.#connections.drain()
    await this.#fastify.close()
  }

  /** @returns how many responses were unfinished. */
  cutOff(): number {
    return this.#connections.destroy()
  }
}
