import { createAnnotation, type Annotation, type StandardSchemaV1 } from '@tenonjs/contracts'
import type { HttpRequest } from '@tenonjs/http-message'
import { assertShape, shape } from '@tenonjs/support'
import { LIMIT_KEYS, type WebSocketLimits } from './websocket-config.js'

/** One client's connection. */
export interface Socket<Data extends object = Record<string, unknown>> {
  readonly id: string
  /** The request that opened it. */
  readonly request: HttpRequest
  /** Yours, for as long as the socket lives. */
  readonly data: Partial<Data>
  /** Text and bytes are sent as they are, and anything else as JSON. A closed socket sends nothing. */
  send(data: unknown): void
  join(room: string): void
  leave(room: string): void
  close(code?: number, reason?: string): void
}

/** For one socket, these never overlap, and run in this order. */
export interface WebSocketHandler<Message = string | Buffer> {
  /** Runs in the context of the request, so it sees the user and the session. */
  open?(socket: Socket): unknown
  message?(socket: Socket, data: Message): unknown
  close?(socket: Socket, code: number): unknown
}

export interface WebSocketOptions extends WebSocketLimits {
  /** With it, messages are JSON, and one that does not fit is answered with its errors. */
  readonly schema?: StandardSchemaV1
  /** The name of the HTTP server. */
  readonly server?: string
}

/** Serves a `WebSocketHandler` at a path. `@Middleware` on the class runs before the upgrade. */
export const WebSocket: Annotation<
  WebSocketOptions & { readonly path: string },
  [path: string, options?: WebSocketOptions],
  ClassDecorator
> = createAnnotation('WebSocket', (path: string, options: WebSocketOptions = {}) => {
  const schema = shape.custom('a Standard Schema', (value) => '~standard' in Object(value))
  assertShape(
    shape.object({ ...LIMIT_KEYS, path: shape.string(), schema, server: shape.string() }, ['path']),
    { ...options, path },
    '@WebSocket arguments',
  )
  return { ...options, path }
})
