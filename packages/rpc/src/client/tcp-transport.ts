import { connect, type Socket } from 'node:net'
import { Context } from '@tenonjs/context'
import { createPool } from '@tenonjs/pool'
import { FrameReader, type Framer } from '@tenonjs/socket'
import { batchWrites } from '@tenonjs/socket/internal'
import { framerOf, GOODBYE, onChannel, type Outcome } from '../protocol.js'
import {
  decodeAnswer,
  encodeCall,
  RpcUnavailableError,
  type Call,
  type Transport,
  type TransportOptions,
} from './transport.js'

const MAX_PENDING = 10_000
const MAX_UNSENT_BYTES = 64 * 1024 * 1024

/** One socket, with the calls that wait for an answer on it. */
class Connection {
  readonly #options: TransportOptions
  readonly #framer: Framer
  readonly #socket: Socket
  /** By id. A Map that changes this often keeps old entries alive until a full garbage collection. */
  readonly #pending: Record<number, (answer: Outcome | RpcUnavailableError) => void> = {}
  #pendingCount = 0
  #lastId = 0
  #mayHaveRun = false
  #hasHeard = true

  constructor(options: TransportOptions) {
    const { protocol, host, port, heartbeatMs, maxBytes } = options
    const socket = (this.#socket = connect({
      host,
      port,
      noDelay: true,
      keepAlive: true,
      keepAliveInitialDelay: heartbeatMs,
    }).unref())
    const reader = new FrameReader((this.#framer = framerOf(protocol)), maxBytes)
    const heartbeat =
      protocol === 'multiplex' ? setInterval(() => this.#ping(), heartbeatMs).unref() : undefined
    this.#options = options
    socket.on('connect', () => (this.#mayHaveRun = true))
    socket.on('error', (error) => this.close(error))
    socket.on('end', () => this.close('the server closed the connection'))
    socket.on('close', () => clearInterval(heartbeat))
    socket.on('data', (chunk: Buffer) => {
      this.#hasHeard = true
      try {
        for (const message of reader.read(chunk)) this.#receive(message)
      } catch (error) {
        this.close(error)
      }
    })
  }

  get isOpen(): boolean {
    return !this.#socket.destroyed
  }

  send(call: Call): Promise<Outcome> {
    const { protocol, timeoutMs } = this.#options
    const socket = this.#socket
    if (
      !this.isOpen ||
      this.#pendingCount >= MAX_PENDING ||
      socket.writableLength > MAX_UNSENT_BYTES
    )
      return Promise.reject(new RpcUnavailableError('the connection takes no more calls', false))
    const id = (this.#lastId = (this.#lastId % 0x7f_ff_ff_ff) + 1)
    const text = encodeCall(protocol, id, call)
    batchWrites(socket)
    socket.write(
      this.#framer.encode(protocol === 'multiplex' ? onChannel(id, text) : Buffer.from(text)),
    )
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        const reason = `it took longer than ${timeoutMs}ms`
        // Other calls go on over a multiplexed connection. On any other, the late answer would be in the way.
        if (protocol === 'multiplex' && this.#mayHaveRun)
          settle(new RpcUnavailableError(reason, true))
        else this.close(reason)
      }, timeoutMs)
      const settle = (answer: Outcome | RpcUnavailableError): void => {
        clearTimeout(timer)
        delete this.#pending[id]
        this.#pendingCount--
        if (answer instanceof RpcUnavailableError) reject(answer)
        else resolve(answer)
      }
      this.#pending[id] = settle
      this.#pendingCount++
    })
  }

  close(reason: unknown = 'the client was closed'): void {
    this.#socket.destroy()
    for (const settle of Object.values(this.#pending))
      settle(new RpcUnavailableError(reason, this.#mayHaveRun))
  }

  #receive(message: Buffer): void {
    const isMultiplexed = this.#options.protocol === 'multiplex'
    const text = message.toString('utf8', isMultiplexed ? 4 : 0)
    if (text === GOODBYE) {
      this.#mayHaveRun = false
      return this.close('the server is stopping')
    }
    const id = isMultiplexed ? message.readUInt32BE() : this.#lastId
    if (id !== 0) this.#pending[id]?.(decodeAnswer(text))
  }

  #ping(): void {
    if (!this.#hasHeard) return this.close('the server did not answer a heartbeat')
    this.#hasHeard = false
    this.#socket.write(this.#framer.encode(onChannel(0, 'ping')))
  }
}

/** All calls share one connection. */
export function multiplexedTransport(options: TransportOptions): Transport {
  let connection: Connection | undefined
  return {
    send(call) {
      if (!connection?.isOpen) connection = Context.detach(() => new Connection(options))
      return connection.send(call)
    },
    close: async () => connection?.close(),
  }
}

/** Each call has a connection to itself, as Hyperf's servers expect. */
export function pooledTransport(options: TransportOptions): Transport {
  const pool = createPool({
    name: 'rpc',
    minConnections: 0,
    maxConnections: options.maxConnections,
    waitTimeout: `${options.timeoutMs}ms`,
    create: () => new Connection(options),
    validate: (connection) => connection.isOpen,
    destroy: (connection) => connection.close(),
  })
  return {
    send: (call) =>
      Context.detach(() => pool.use((connection) => connection.send(call))).catch(
        (error: unknown) => {
          throw error instanceof RpcUnavailableError ? error : new RpcUnavailableError(error, false)
        },
      ),
    close: () => pool.close(),
  }
}
