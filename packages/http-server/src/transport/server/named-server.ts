import { lookup } from 'node:dns/promises'
import type { RequestListener, Server, ServerOptions } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { Duplex } from 'node:stream'
import { messageOf, TenonError, type ServerAddress } from '@tenonjs/contracts'
import { MAX_TIMER_MS, parseDuration } from '@tenonjs/support'
import type { FastifyInstance } from 'fastify'
import { Exchange } from '../request/exchange.js'
import { ResponseWriter } from '../response/response-writer.js'
import type { ServerContext } from '../server-context.js'
import { DEFAULT_HOST } from '../settings.js'
import { Connections } from './connections.js'
import { handleReply, loadPlugins } from './plugins.js'

const LISTEN_FAILURES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use',
  EACCES: 'this user may not open the port',
  EADDRNOTAVAIL: 'the address does not belong to this machine',
  ENOTFOUND: 'the host is unknown',
}

/** One entry of `server.servers`: a Fastify instance, and the Node server that it makes. */
export class NamedServer {
  readonly #context: ServerContext
  readonly #fastify: FastifyInstance
  readonly #connections: Connections
  /** Set if a plugin has a route or a hook. Without one, requests skip Fastify's pipeline. */
  #pipeline: RequestListener | undefined
  #drained: Promise<void> | undefined

  static async create(context: ServerContext): Promise<NamedServer> {
    // Loaded here, so that a command which serves nothing does not pay for it.
    const { fastify } = await import('fastify')
    const server = new NamedServer(context, fastify)
    await server.#load()
    return server
  }

  private constructor(context: ServerContext, createFastify: typeof import('fastify').fastify) {
    const { trustProxy } = context.settings
    const timeouts = timeoutsOf(context)
    this.#context = context
    this.#fastify = createFastify({
      http: timeouts,
      keepAliveTimeout: timeouts.keepAliveTimeout,
      requestTimeout: timeouts.requestTimeout,
      trustProxy: trustProxy.length > 0 && [...trustProxy],
      frameworkErrors: (error, _, reply) => handleReply(context, reply, error),
      clientErrorHandler: (error, socket) => this.#connections.answerClientError(error, socket),
      return503OnClosing: false,
      forceCloseConnections: true,
      // It would limit the wait in preClose too.
      pluginTimeout: 0,
    })
    this.#connections = new Connections(this.nodeServer)
    this.nodeServer.removeAllListeners('request').on('request', this.#onRequest)
  }

  /** For protocols that share the port, such as WebSocket upgrades. */
  get nodeServer(): Server {
    return this.#fastify.server
  }

  async listen(): Promise<ServerAddress> {
    const { name, settings } = this.#context
    const { host = DEFAULT_HOST, port: wanted } = settings.servers[name]!
    const authority = host.includes(':') ? `[${host}]` : host
    try {
      // Given 'localhost', Fastify would open a second server, whose connections nobody drains.
      const address = host === 'localhost' ? (await lookup(host)).address : host
      await this.#fastify.listen({ host: address, port: wanted })
    } catch (cause) {
      const reason = LISTEN_FAILURES[(cause as { code: string }).code] ?? messageOf(cause)
      const source = name === 'http' ? 'PORT and HOST, or ' : ''
      throw new TenonError(
        'TENON_LISTEN_FAILED',
        `cannot listen on ${authority}:${wanted}: ${reason}. Check ${source}server.servers.${name}.`,
        { cause },
      )
    }
    const { port } = this.nodeServer.address() as AddressInfo
    return { name, host, port, url: `http://${authority}:${port}` }
  }

  /** Serves a connection that came through no port. */
  accept(socket: Duplex): void {
    this.nodeServer.emit('connection', socket)
  }

  /** Stops accepting at once, and resolves when all work is done and the plugins have closed. */
  async close(): Promise<void> {
    this.#drained = this.#connections.drain().then(() => this.#context.activeRequests.allDone())
    await this.#fastify.close()
  }

  /** @returns how many connections had an unfinished response. */
  destroyConnections(): number {
    return this.#connections.destroy()
  }

  async #load(): Promise<void> {
    this.#pipeline = await loadPlugins(this.#fastify, this.#context)
    // After the plugins' own hooks, which may be what ends their connections.
    this.#fastify.addHook('preClose', async () => this.#drained)
    await this.#fastify.ready()
  }

  readonly #onRequest: RequestListener = (incoming, outgoing) => {
    const { socket } = incoming
    if (!this.#connections.admit(socket, outgoing)) outgoing.writeHead(503).end()
    else if (this.#pipeline) this.#pipeline(incoming, outgoing)
    else new Exchange(this.#context, new ResponseWriter(outgoing, socket)).start()
  }
}

function timeoutsOf({ settings }: ServerContext) {
  const timeout = Math.min(parseDuration(settings.limits.requestTimeout), MAX_TIMER_MS / 4) >>> 0
  return {
    keepAliveTimeout: Math.min(parseDuration(settings.keepAliveTimeout), MAX_TIMER_MS / 2) >>> 0,
    headersTimeout: timeout,
    // A backstop for the routes of plugins: Tenon times the bodies that it reads itself.
    requestTimeout: timeout * 3,
    connectionsCheckingInterval: Math.min(Math.ceil(timeout / 4) || 1000, 1000),
  } satisfies ServerOptions
}
