import type { AbstractClass } from '@tenonjs/contracts'
import type { SocketLimits } from '@tenonjs/socket'
import { LIMIT_KEYS } from '@tenonjs/socket/internal'
import { shape, type Duration, type Shape, type Size } from '@tenonjs/support'
import { PROTOCOLS, type RpcProtocol } from './protocol.js'

export interface RpcClientConfig {
  /** An abstract class with the service's methods, each of which returns a promise. */
  readonly provide: AbstractClass
  /** The service's name. Default: the class's. */
  readonly name?: string
  /** Default `'jsonrpc-http'`. */
  readonly protocol?: RpcProtocol
  /** Without them, `@tenonjs/discovery` is asked. */
  readonly nodes?: readonly { readonly host: string; readonly port: number }[]
  /** The methods that may run twice, or `true` for all. */
  readonly idempotent?: true | readonly string[]
  /** Default `'round-robin'`. */
  readonly balance?: 'round-robin' | 'random' | 'least-busy'
  /** For each attempt. Default `'5s'`. */
  readonly timeout?: Duration
  /** Default 3. */
  readonly attempts?: number
  /** For each node. Default 32. `multiplex` has one. */
  readonly maxConnections?: number
  /** Between the pings of `multiplex`. Default `'20s'`. */
  readonly heartbeat?: Duration
  /** Of an answer. Default `'16mb'`. */
  readonly maxMessageSize?: Size
  /** For HTTP. Defaults: `'/rpc'`, no TLS and none. */
  readonly path?: string
  readonly secure?: boolean
  readonly headers?: Readonly<Record<string, string>>
}

/** The `rpc` config section. */
export interface RpcConfig {
  readonly http?: {
    readonly path?: string
    readonly server?: string
    readonly middleware?: readonly string[]
  }
  /** Where each TCP protocol listens, if a service uses it. */
  readonly servers?: Readonly<Partial<Record<Exclude<RpcProtocol, 'jsonrpc-http'>, SocketLimits>>>
  /** The most calls in one batch. */
  readonly maxBatch?: number
  readonly clients?: readonly RpcClientConfig[]
}

const [text, time, count] = [shape.string(), shape.positiveDuration(), shape.integer({ min: 1 })]

export const rpcShape: Shape = shape.object({
  http: shape.object({ path: text, server: text, middleware: shape.list(text) }),
  servers: shape.object(
    Object.fromEntries(PROTOCOLS.slice(1).map((protocol) => [protocol, shape.object(LIMIT_KEYS)])),
  ),
  maxBatch: count,
  clients: shape.list(
    shape.object(
      {
        provide: shape.class(),
        name: text,
        protocol: shape.oneOf(...PROTOCOLS),
        nodes: shape.list(shape.object({ host: text, port: LIMIT_KEYS.port }, ['host', 'port'])),
        idempotent: shape.union(shape.boolean(), shape.list(text)),
        balance: shape.oneOf('round-robin', 'random', 'least-busy'),
        timeout: time,
        attempts: count,
        maxConnections: count,
        heartbeat: time,
        maxMessageSize: shape.size(),
        path: text,
        secure: shape.boolean(),
        headers: shape.record(text),
      },
      ['provide'],
    ),
  ),
})
