import { once } from 'node:events'
import { createServer, type AddressInfo, type Socket } from 'node:net'
import { parseDuration, parseSize } from '@tenonjs/support'
import { batchWrites } from './batch-writes.js'
import { FrameReader } from './framers.js'
import type { Listener, ListenerConfig, ServerHost } from './listener.js'
import type { TcpConnection, TcpHandler } from './socket-config.js'

/** How long a client gets to read the rest and hang up. */
const LINGER_MS = 2000

class Connection implements TcpConnection {
  readonly data: Record<string, unknown> = {}
  readonly remoteAddress: string | undefined
  /** Resolves when the handler's `close` has ended. */
  readonly ended: Promise<unknown>
  readonly #socket: Socket
  readonly #config: ListenerConfig
  readonly #host: ServerHost<TcpHandler>
  readonly #maxUnsent: number
  readonly #waiting: Buffer[] = []
  #running = 0
  #isConnected = false
  /** Why no more messages are taken. */
  #ending: 'shutdown' | 'closed' | undefined
  #onIdle: (() => void) | undefined
  #drained: Promise<void> | undefined

  constructor(socket: Socket, config: ListenerConfig, host: ServerHost<TcpHandler>) {
    const { framer, maxMessageSize = '1mb', maxUnsent = '16mb', idleTimeout = '2m' } = config
    const reader = framer && new FrameReader(framer, parseSize(maxMessageSize))
    this.#socket = socket
    this.#config = config
    this.#host = host
    this.#maxUnsent = parseSize(maxUnsent)
    this.remoteAddress = socket.remoteAddress

    socket.setTimeout(parseDuration(idleTimeout))
    socket.on(
      'timeout',
      () => (this.#running === 0 || socket.writableNeedDrain) && socket.destroy(),
    )
    socket.on('error', () => socket.destroy())
    socket.on('drain', () => this.#advance())
    socket.on('end', () => this.stop('closed'))
    socket.on('data', (chunk: Buffer) => {
      // Late bytes are read and dropped. Unread, they would reset the connection and lose its answers.
      if (this.#ending) return
      try {
        for (const message of reader?.read(chunk) ?? [chunk]) this.#waiting.push(message)
      } catch (error) {
        host.logger.warn('A connection was closed for its framing', { error })
        this.#ending = 'closed'
      }
      this.#advance()
    })
    this.ended = new Promise<void>((resolve) =>
      socket.on('close', () => {
        this.#onIdle = resolve
        this.stop('closed')
      }),
    ).then(() => host.run('close', (handler) => handler.close?.(this)))
    this.#run('open', async (handler) => {
      await handler.open?.(this)
      this.#isConnected = true
    })
  }

  send(message: string | Uint8Array): Promise<void> {
    const socket = this.#socket
    const bytes = Buffer.isBuffer(message) ? message : Buffer.from(message)
    const framed = this.#config.framer?.encode(bytes) ?? bytes
    if (socket.writableLength > this.#maxUnsent) socket.destroy()
    if (!socket.writable) return Promise.resolve()
    batchWrites(socket)
    if (socket.write(framed)) return Promise.resolve()
    return (this.#drained ??= new Promise((resolve) => {
      const done = (): void => {
        socket.off('drain', done).off('close', done)
        this.#drained = undefined
        resolve()
      }
      socket.on('drain', done).on('close', done)
    }))
  }

  close(): void {
    const socket = this.#socket
    this.#ending = 'closed'
    this.#waiting.length = 0
    if (socket.writableEnded || socket.destroyed) return
    const timer = setTimeout(() => socket.destroy(), LINGER_MS)
    socket
      .once('close', () => clearTimeout(timer))
      .end()
      .resume()
  }

  /** Takes no more messages, and closes once those that have arrived are handled. */
  stop(reason: 'shutdown' | 'closed'): void {
    this.#ending ??= reason
    this.#advance()
  }

  #advance(): void {
    const socket = this.#socket
    const { concurrency = 1 } = this.#config
    while (
      this.#isConnected &&
      this.#waiting.length > 0 &&
      this.#running < concurrency &&
      !socket.writableNeedDrain
    ) {
      const message = this.#waiting.shift()!
      this.#run('message', (handler) => handler.message(this, message))
    }
    if (this.#waiting.length > 0) return void socket.pause()
    socket.resume()
    if (!this.#ending || this.#running > 0) return
    if (this.#ending === 'shutdown') {
      this.#ending = 'closed'
      return this.#run('shutdown', (handler) => handler.shutdown?.(this))
    }
    this.close()
    this.#onIdle?.()
  }

  #run(event: string, work: (handler: TcpHandler) => unknown): void {
    this.#running++
    void this.#host.run(event, work).then((succeeded) => {
      this.#running--
      if (!succeeded) this.close()
      this.#advance()
    })
  }
}

export async function listenTcp(
  config: ListenerConfig,
  host: ServerHost<TcpHandler>,
): Promise<Listener> {
  const connections = new Set<Connection>()
  const server = createServer({ allowHalfOpen: true, noDelay: true, keepAlive: true }, (socket) => {
    const connection = new Connection(socket, config, host)
    connections.add(connection)
    void connection.ended.then(() => connections.delete(connection))
  })
  server.maxConnections = config.maxConnections ?? 10_000
  await once(server.listen(config.port, config.host ?? '127.0.0.1'), 'listening')
  server.on('error', (error) => host.logger.error('A connection could not be accepted', { error }))
  return {
    address: server.address() as AddressInfo,
    async close() {
      server.close()
      for (const connection of connections) connection.stop('shutdown')
      await Promise.all([...connections].map(({ ended }) => ended))
    },
  }
}
