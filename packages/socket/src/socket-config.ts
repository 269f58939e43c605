import type { Class } from '@tenonjs/contracts'
import { shape, type Duration, type Shape, type Size } from '@tenonjs/support'
import type { Framer } from './framers.js'

export interface TcpConnection {
  readonly remoteAddress: string | undefined
  /** Yours, for as long as the connection lives. */
  readonly data: Record<string, unknown>
  /** Frames and sends a message. It resolves when the client can take more, or has gone. */
  send(message: string | Uint8Array): Promise<void>
  /** Closes it once what was sent has left. */
  close(): void
}

export interface TcpHandler {
  open?(connection: TcpConnection): unknown
  message(connection: TcpConnection, message: Buffer): unknown
  /** The server stops, and has handled all that it will. This is the last chance to send. */
  shutdown?(connection: TcpConnection): unknown
  close?(connection: TcpConnection): unknown
}

export interface UdpPeer {
  readonly address: string
  readonly port: number
  send(message: string | Uint8Array): Promise<void>
}

export interface UdpHandler {
  message(peer: UdpPeer, message: Buffer): unknown
}

export interface SocketLimits {
  /** Default `'127.0.0.1'`. */
  readonly host?: string
  readonly port?: number
  /** Default `'1mb'`. */
  readonly maxMessageSize?: Size
  /** A client that leaves more than this unread is dropped. Default `'16mb'`. */
  readonly maxUnsent?: Size
  /** Default `'2m'`. */
  readonly idleTimeout?: Duration
  /** For each worker. Default 10,000. */
  readonly maxConnections?: number
  /** Messages handled at once: 1 for each TCP connection by default, and 1,000 for a UDP server. */
  readonly concurrency?: number
}

export interface SocketServerConfig extends SocketLimits {
  /** Default `'tcp'`. */
  readonly protocol?: 'tcp' | 'udp'
  readonly port: number
  readonly handler: Class<TcpHandler> | Class<UdpHandler>
  /** For TCP. Without one, a handler gets the bytes as they arrive. */
  readonly framer?: Framer
}

/** The `socket` config section. */
export interface SocketConfig {
  readonly servers?: Readonly<Record<string, SocketServerConfig>>
}

export const LIMIT_KEYS: Readonly<Record<keyof SocketLimits, Shape>> = {
  host: shape.string(),
  port: shape.integer({ min: 0, max: 65_535 }),
  maxMessageSize: shape.size(),
  maxUnsent: shape.size(),
  idleTimeout: shape.positiveDuration(),
  maxConnections: shape.integer({ min: 1 }),
  concurrency: shape.integer({ min: 1 }),
}

export const socketShape: Shape = shape.object({
  servers: shape.record(
    shape.object(
      {
        ...LIMIT_KEYS,
        protocol: shape.oneOf('tcp', 'udp'),
        handler: shape.class(),
        framer: shape.methods('find', 'encode'),
      },
      ['port', 'handler'],
    ),
  ),
})
