import type { IncomingMessage, RequestListener, ServerOptions, ServerResponse } from 'node:http'
import { createRequire } from 'node:module'
import type { Duplex } from 'node:stream'
import type { ServerAddress } from '@tenonjs/contracts'
import { MAX_TIMER_MS, parseDuration } from '@tenonjs/support'
import type { FastifyInstance } from 'fastify'
import { Exchange } from '../request/exchange.js'
import { ResponseWriter } from '../response/response-writer.js'
import type { ServerContext } from '../server-context.js'
import type { TlsSettings } from '../settings.js'
import { Connections } from './connections.js'
import { listen } from './listen.js'
import { handleReply, loadPlugins } from './plugins.js'
import { routeUpgrades, TakesUpgrades } from './upgrades.js'

const require = createRequire(import.meta.url)

function noSchemas(): never {
  throw new Error('Only the routes of Fastify plugins have schemas.')
}

/** Without plugins no route has a schema. Loading Ajv would be a sixth of the boot. */
const WITHOUT_COMPILERS = {
  schemaController: { compilersFactory: { buildValidator: noSchemas, buildSerializer: noSchemas } },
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
    const server = new NamedServer(context)
    server.#pipeline = await loadPlugins(server.#fastify, context)
    // After the plugins' own hooks, which may be what ends their connections.
    server.#fastify.addHook('preClose', async () => server.#drained)
    await server.#fastify.ready()
    return server
  }

  private constructor(context: ServerContext) {
    // Loaded here, so that a command which serves nothing does not pay for it.
    const { fastify } = require('fastify') as typeof import('fastify')
    const { trustProxy } = context.settings
    const { tls } = context.settings.servers[context.name]!
    const timeouts = timeoutsOf(context)
    this.#context = context
    this.#fastify = fastify({
      http: timeouts,
      ...(tls && ({ https: httpsOptions(tls, timeouts) } as object)),
      ...(context.settings.plugins.length === 0 && (WITHOUT_COMPILERS as object)),
      keepAliveTimeout: timeouts.keepAliveTimeout,
      requestTimeout: timeouts.requestTimeout,
      trustProxy: trustProxy.length > 0 && [...trustProxy],
      frameworkErrors: (error, _, reply) => handleReply(context, reply, error),
      clientErrorHandler: (error, socket) => this.#connections.answerClientError(error, socket),
      return503OnClosing: false,
      forceCloseConnections: true,
      // Off, because Fastify would also apply it to the drain in preClose.
      pluginTimeout: 0,
    })
    const { server } = this.#fastify
    this.#connections = new Connections(server, Boolean(tls))
    server.removeAllListeners('request').on('request', this.#onRequest)
    server.on('checkContinue', (incoming, outgoing) => {
      continueWhenRead(incoming, outgoing)
      server.emit('request', incoming, outgoing)
    })
    if (context.container?.has(TakesUpgrades))
      routeUpgrades(server, (socket) => this.accept(socket))
  }

  /** @param root The folder that the paths of sockets and certificates start from. */
  listen(root: string): Promise<ServerAddress> {
    const { name, settings } = this.#context
    return listen(this.#fastify, name, settings.servers[name]!, root)
  }

  flushed(): Promise<void> {
    return this.#connections.flushed()
  }

  /** Serves a socket that was not accepted from the port, such as an in-memory one. */
  accept(socket: Duplex): void {
    this.#connections.accept(socket)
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

  readonly #onRequest: RequestListener = (incoming, outgoing) => {
    const { socket } = incoming
    if (!this.#connections.admit(socket, outgoing)) outgoing.writeHead(503).end()
    else if (this.#pipeline) this.#pipeline(incoming, outgoing)
    else new Exchange(this.#context, new ResponseWriter(outgoing, socket)).start()
  }
}

/** Sends `100 Continue` only when the body is wanted, so that a refused one is never uploaded. */
function continueWhenRead(incoming: IncomingMessage, outgoing: ServerResponse): void {
  const send = (): void => {
    incoming.off('newListener', onListener).off('resume', send)
    if (!outgoing.headersSent) outgoing.writeContinue()
  }
  const onListener = (event: string | symbol): void => {
    if (event === 'data' || event === 'readable') send()
  }
  incoming.on('resume', send).on('newListener', onListener)
}

/** The certificate is left out: it is read when the server listens. */
function httpsOptions(tls: TlsSettings, timeouts: ServerOptions): object {
  const { requestCert, rejectUnauthorized, SNICallback } = tls
  const handshakeTimeout = timeouts.headersTimeout
  return { ...timeouts, handshakeTimeout, requestCert, rejectUnauthorized, SNICallback }
}

function timeoutsOf({ settings, limits }: ServerContext): ServerOptions {
  const timeout = Math.min(parseDuration(limits.requestTimeout), MAX_TIMER_MS / 4) >>> 0
  return {
    keepAliveTimeout: Math.min(parseDuration(settings.keepAliveTimeout), MAX_TIMER_MS / 2) >>> 0,
    headersTimeout: timeout,
    // A backstop for the routes of plugins: Tenon times the bodies that it reads itself.
    requestTimeout: timeout * 3,
    connectionsCheckingInterval: Math.min(Math.ceil(timeout / 4) || 1000, 1000),
  }
}
