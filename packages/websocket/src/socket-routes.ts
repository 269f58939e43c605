import { Context, EntryPoints } from '@tenonjs/context'
import { classAnnotations, Logger, type Application, type Class } from '@tenonjs/contracts'
import { HttpError, type HttpRequest } from '@tenonjs/http-message'
import { HttpRouter, Middleware } from '@tenonjs/http-server'
import { CurrentUpgrade } from '@tenonjs/http-server/internal'
import { parseDuration, parseSize } from '@tenonjs/support'
import { WebSocketServer } from 'ws'
import { Broadcaster, LISTEN } from './broadcaster.js'
import { Connection, type Endpoint } from './connection.js'
import { Rooms } from './rooms.js'
import type { WebSocketConfig } from './websocket-config.js'
import { WebSocket, type WebSocketHandler, type WebSocketOptions } from './websocket.js'

/** How long a client gets to answer the close frame of a shutdown. */
const CLOSE_WAIT_MS = 1000

/** A browser sends its cookies with a handshake from any site, and CORS does not apply. */
function isForeignPage(request: HttpRequest, origins: readonly string[]): boolean {
  const origin = request.header('origin')
  if (origin === undefined || request.header('cookie') === undefined || origins.includes(origin))
    return false
  return !URL.canParse(origin) || new URL(origin).host !== request.host.toLowerCase()
}

/** Adds a route for each `@WebSocket` class, and holds this worker's connections. */
export class SocketRoutes {
  readonly handlers: readonly Class<object>[]
  readonly #app: Application
  readonly #settings: Required<WebSocketConfig>
  readonly #connections = new Set<Connection>()
  #heartbeat: NodeJS.Timeout | undefined
  #isClosing = false

  constructor(app: Application) {
    this.#app = app
    this.#settings = app.config.get('websocket')
    this.handlers = app.classes
      .map(({ target }) => target)
      .filter((target) => classAnnotations(target, WebSocket).length > 0)
    for (const target of this.handlers)
      for (const options of classAnnotations(target, WebSocket)) this.#add(target, options)
  }

  /** Closes every socket with 1012, which tells a client to reconnect. */
  async close(): Promise<void> {
    this.#isClosing = true
    clearInterval(this.#heartbeat)
    const all = [...this.#connections]
    for (const connection of all) connection.close(1012, 'Restarting')
    const timer = setTimeout(
      () => all.forEach((connection) => connection.terminate()),
      CLOSE_WAIT_MS,
    )
    await Promise.all(all.map(({ ended }) => ended))
    clearTimeout(timer)
  }

  #add(target: Class<object>, options: WebSocketOptions & { readonly path: string }): void {
    const { container } = this.#app
    const {
      path,
      schema,
      server = 'http',
      origins,
      maxMessageSize,
      maxMessagesPerSecond,
      maxUnsent,
      maxRooms,
    } = { ...this.#settings, ...options }
    const handshakes = new WebSocketServer({
      noServer: true,
      clientTracking: false,
      maxPayload: Math.max(parseSize(maxMessageSize), 1),
    })
    let endpoint: Endpoint | undefined
    const createEndpoint = (): Endpoint => ({
      path,
      schema,
      maxMessagesPerSecond,
      maxRooms,
      maxUnsentBytes: parseSize(maxUnsent),
      handler: () => container.getAsync(target) as Promise<WebSocketHandler<unknown>>,
      rooms: container.get(Rooms),
      entryPoints: container.get(EntryPoints),
      logger: container.get(Logger),
    })

    const accept = async (request: HttpRequest): Promise<void> => {
      const upgrade = Context.get(CurrentUpgrade)
      if (!upgrade)
        throw new HttpError(426, 'This is a WebSocket', { headers: { upgrade: 'websocket' } })
      if (isForeignPage(request, origins))
        throw new HttpError(403, 'This site may not connect', {
          hint: 'List it under websocket.origins.',
        })
      if (this.#isClosing || this.#connections.size >= this.#settings.maxConnections)
        throw new HttpError(503)
      await container.get(Broadcaster)[LISTEN]()
      upgrade.takeOver = async (headers) => {
        const addCookies = (lines: string[]): unknown =>
          lines.push(
            ...[headers['set-cookie'] ?? []].flat().map((cookie) => `Set-Cookie: ${cookie}`),
          )
        let connection: Connection | undefined
        // With no verifyClient, ws answers within this call.
        handshakes.on('headers', addCookies)
        handshakes.handleUpgrade(
          upgrade.incoming,
          upgrade.socket,
          upgrade.head,
          (ws) => (connection = new Connection(ws, request, (endpoint ??= createEndpoint()))),
        )
        handshakes.off('headers', addCookies)
        if (connection) await this.#keep(connection)
      }
    }
    const middleware = classAnnotations(target, Middleware).flat()
    container
      .get(HttpRouter)
      .server(server)
      .get(path, accept, { middleware, meta: { openapi: false } })
  }

  #keep(connection: Connection): Promise<void> {
    const beat = (): void => this.#connections.forEach((one) => one.heartbeat())
    this.#connections.add(connection)
    void connection.ended.then(() => this.#connections.delete(connection))
    if (this.#isClosing) connection.close(1012, 'Restarting')
    else
      this.#heartbeat ??= Context.detach(() =>
        setInterval(beat, parseDuration(this.#settings.heartbeat)).unref(),
      )
    return connection.opened
  }
}
