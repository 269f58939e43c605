import type { Duplex } from 'node:stream'
import { setImmediate } from 'node:timers/promises'
import { Context } from '@tenonjs/context'
import { Application, Server, TenonError, type ServerAddress } from '@tenonjs/contracts'
import { describeValue, parseDuration, withDeadline } from '@tenonjs/support'
import type { HttpRouter } from '../routing/http-router.js'
import { serverParts, type HttpServerOptions, type ServerParts } from '../server-parts.js'
import { Proxies } from './request/proxies.js'
import { ActiveRequests } from './server/active-requests.js'
import { NamedServer } from './server/named-server.js'
import { basePathOf, mergeLimits } from './settings.js'

export interface FetchOptions {
  /** A key of `server.servers`. Default: the first. */
  readonly server?: string | undefined
  /** The address that the request seems to come from. Default `127.0.0.1`. */
  readonly ip?: string | undefined
}

/** How long aborted requests get to clean up after `shutdownTimeout`, and plugins to close. */
const GRACE_MS = 1000

/** The named HTTP servers of one router. In an application, inject it. */
export class HttpServer extends Server {
  readonly #parts: ServerParts
  readonly #activeRequests = new ActiveRequests()
  readonly #servers = new Map<string, Promise<NamedServer>>()
  #starting: Promise<readonly ServerAddress[]> | undefined
  #stopping: Promise<void> | undefined

  constructor(router: HttpRouter, options: HttpServerOptions = {}) {
    super()
    this.#parts = serverParts(router, options)
  }

  async start(): Promise<readonly ServerAddress[]> {
    this.#assertRunning()
    return (this.#starting ??= Context.detach(() => this.#listen()))
  }

  stop(): Promise<void> {
    return (this.#stopping ??= this.#shutDown())
  }

  /**
   * Answers a request with no port: it takes the same path as any other, over a connection in
   * memory. Redirects are not followed, and the body is not decompressed.
   */
  async fetch(request: Request, options: FetchOptions = {}): Promise<Response> {
    this.#assertRunning()
    const { server = this.#names[0] ?? 'http', ip = '127.0.0.1' } = options
    const named = await this.#server(server)
    const { fetchInMemory } = await import('./server/fetch-in-memory.js')
    return fetchInMemory(request, ip, (socket) => {
      this.#assertRunning()
      named.accept(socket)
    })
  }

  /** A connection in memory, for a client of your own. */
  async connect(options: FetchOptions = {}): Promise<Duplex> {
    const { server = this.#names[0] ?? 'http', ip = '127.0.0.1' } = options
    const [named, { connectInMemory }] = await Promise.all([
      this.#server(server),
      import('./server/fetch-in-memory.js'),
    ])
    this.#assertRunning()
    return connectInMemory(ip, false, (socket) => named.accept(socket))
  }

  /**
   * For tests: resolves when the `afterResponse()` work of every response that has been sent is
   * done. It does not wait for streams that are still open.
   */
  async settled(): Promise<void> {
    // A client can have the whole of a response just before the server sees its end.
    await setImmediate()
    await Promise.all((await this.#created()).map((server) => server.flushed()))
    await setImmediate()
    await this.#activeRequests.afterResponseWorkDone()
  }

  get #names(): string[] {
    const { servers } = this.#parts.settings
    return Object.keys(servers).filter((name) => servers[name])
  }

  #server(name: string): Promise<NamedServer> {
    if (!this.#names.includes(name)) {
      throw new TenonError('TENON_UNKNOWN_SERVER', `there is no server ${describeValue(name)}`, {
        hint: `Use a key of server.servers: ${this.#names.join(', ')}.`,
      })
    }
    const server = this.#servers.get(name) ?? Context.detach(() => this.#create(name))
    this.#servers.set(name, server)
    return server
  }

  async #create(name: string): Promise<NamedServer> {
    const { settings, logger, container, routes } = this.#parts
    const { limits, path } = settings.servers[name]!
    return NamedServer.create({
      name,
      settings,
      basePath: basePathOf(settings, name),
      limits: mergeLimits(settings.limits, limits),
      routeLimits: new WeakMap(),
      dispatcher: await routes.dispatcher(name),
      proxies: await Proxies.create(settings.trustProxy, path !== undefined),
      activeRequests: this.#activeRequests,
      logger,
      container,
    })
  }

  async #listen(): Promise<readonly ServerAddress[]> {
    const { container } = this.#parts
    const root = container?.has(Application) ? container.get(Application).paths.base : '.'
    const addresses: ServerAddress[] = []
    try {
      const servers = await Promise.all(this.#names.map((name) => this.#server(name)))
      for (const server of servers) addresses.push(await server.listen(root))
      return addresses
    } catch (error) {
      for (const server of await this.#created()) server.destroyConnections()
      throw error
    }
  }

  async #created(): Promise<NamedServer[]> {
    const results = await Promise.allSettled(this.#servers.values())
    return results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []))
  }

  async #shutDown(): Promise<void> {
    await this.#starting?.catch(() => {})
    const servers = await this.#created()
    const { shutdownTimeout } = this.#parts.settings
    const timeoutError = (work: string): TenonError =>
      new TenonError('TENON_SHUTDOWN_TIMEOUT', `cut off ${work} after ${shutdownTimeout}`, {
        hint: 'Let long work watch request.signal, or raise server.shutdownTimeout.',
      })
    const closed = Promise.all(servers.map((server) => server.close()))
    this.#activeRequests.endEventStreams()
    const overdue = new Error('overdue')
    try {
      await withDeadline(closed, parseDuration(shutdownTimeout), () => overdue)
    } catch (error) {
      const responses = servers.reduce((sum, server) => sum + server.destroyConnections(), 0)
      const count = Math.max(responses, this.#activeRequests.count)
      if (error !== overdue) throw error
      const grace = withDeadline(closed, GRACE_MS, () => timeoutError("a plugin's close hook"))
      if (count > 0) {
        await grace.catch(() => {})
        throw timeoutError(count === 1 ? '1 request' : `${count} requests`)
      }
      await grace
    }
  }

  #assertRunning(): void {
    if (!this.#stopping) return
    throw new TenonError('TENON_SERVER_STOPPED', 'the HTTP server has been stopped', {
      hint: 'Create a new application or server to serve again.',
    })
  }
}
