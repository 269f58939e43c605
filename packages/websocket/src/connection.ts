import { randomUUID } from 'node:crypto'
import { Context, type EntryPoints } from '@tenonjs/context'
import { TenonError, type Logger, type StandardSchemaV1 } from '@tenonjs/contracts'
import { HttpError, HttpRequest } from '@tenonjs/http-message'
import type { WebSocket } from 'ws'
import { toPayload, type Payload, type Rooms } from './rooms.js'
import type { Socket, WebSocketHandler } from './websocket.js'

/** What the connections of one route share. */
export interface Endpoint {
  readonly path: string
  readonly handler: () => Promise<WebSocketHandler<unknown>>
  readonly schema: StandardSchemaV1 | undefined
  readonly maxMessagesPerSecond: number
  readonly maxUnsentBytes: number
  readonly maxRooms: number
  readonly rooms: Rooms
  readonly entryPoints: EntryPoints
  readonly logger: Logger
}

/** With this many messages waiting for the handler, the socket is not read. */
const MAX_WAITING = 8
const MAX_ISSUES = 20

export class Connection implements Socket {
  readonly id: string = randomUUID()
  readonly data: Record<string, unknown> = {}
  readonly request: HttpRequest
  /** Resolves when the handler's `open` has ended. */
  readonly opened: Promise<void>
  /** Resolves when its `close` has. */
  readonly ended: Promise<void>
  readonly #ws: WebSocket
  readonly #endpoint: Endpoint
  readonly #rooms = new Set<string>()
  #queue: Promise<void>
  #waiting = 0
  #hasAnswered = true
  #hasFailed = false
  #window = { start: 0, count: 0 }

  constructor(ws: WebSocket, request: HttpRequest, endpoint: Endpoint) {
    this.#ws = ws
    this.request = request
    this.#endpoint = endpoint
    // ws has already closed the socket with the right code, such as 1009.
    ws.on('error', () => {})
    ws.on('pong', () => (this.#hasAnswered = true))
    ws.on('message', (data, isBinary) => this.#receive(data as Buffer, isBinary))
    this.#queue = this.opened = endpoint
      .handler()
      .then((handler) => handler.open?.(this))
      .then(
        () => {},
        (error: unknown) => this.#fail(error),
      )
    this.ended = new Promise((resolve) =>
      ws.on('close', (code) => {
        for (const room of this.#rooms) this.leave(room)
        resolve(this.#enqueue('close', (handler) => handler.close?.(this, code)))
      }),
    )
  }

  send(data: unknown): void {
    this.deliver(toPayload(data))
  }

  deliver({ bytes, binary }: Payload): void {
    const ws = this.#ws
    if (ws.readyState !== ws.OPEN) return
    // A close frame would wait behind what the client does not read.
    if (ws.bufferedAmount > this.#endpoint.maxUnsentBytes) ws.terminate()
    else ws.send(bytes, { binary })
  }

  join(room: string): void {
    const { rooms, maxRooms } = this.#endpoint
    if (this.#ws.readyState === this.#ws.CLOSED || this.#rooms.has(room)) return
    if (this.#rooms.size >= maxRooms)
      throw new TenonError('TENON_INVALID_OPTIONS', `a socket is in ${maxRooms} rooms already`, {
        hint: 'Leave one, or raise websocket.maxRooms.',
      })
    rooms.join(room, this)
    this.#rooms.add(room)
  }

  leave(room: string): void {
    this.#rooms.delete(room)
    this.#endpoint.rooms.leave(room, this)
  }

  close(code = 1000, reason = ''): void {
    this.#ws.close(code, reason)
  }

  terminate(): void {
    this.#ws.terminate()
  }

  heartbeat(): void {
    // While the socket is not read, its answer cannot be seen.
    if (!this.#hasAnswered && !this.#ws.isPaused) return this.terminate()
    this.#hasAnswered = false
    this.#ws.ping()
  }

  #receive(bytes: Buffer, isBinary: boolean): void {
    const now = performance.now()
    if (now - this.#window.start >= 1000) this.#window = { start: now, count: 0 }
    if (++this.#window.count > this.#endpoint.maxMessagesPerSecond)
      return this.close(1008, 'Too many messages')
    if (++this.#waiting >= MAX_WAITING) this.#ws.pause()
    void this.#enqueue(
      'message',
      (handler) => this.#hasFailed || this.#handle(handler, isBinary ? bytes : bytes.toString()),
    ).then(() => {
      if (--this.#waiting === 0) this.#ws.resume()
    })
  }

  async #handle(handler: WebSocketHandler<unknown>, data: string | Buffer): Promise<unknown> {
    const { schema } = this.#endpoint
    if (!schema) return handler.message?.(this, data)
    let json: unknown
    try {
      json = JSON.parse(data.toString())
    } catch {
      return this.send({ error: 'The message is not JSON' })
    }
    const result = await schema['~standard'].validate(json)
    if (!result.issues) return handler.message?.(this, result.value)
    const issues = result.issues.slice(0, MAX_ISSUES).map(({ path = [], message }) => ({
      path: path.map((part) => String(typeof part === 'object' ? part.key : part)).join('.'),
      message,
    }))
    return this.send({ error: 'The message is not valid', issues })
  }

  #enqueue(event: string, work: (handler: WebSocketHandler<unknown>) => unknown): Promise<void> {
    const { entryPoints, path, handler } = this.#endpoint
    const run = async (): Promise<void> => {
      Context.set(HttpRequest, this.request)
      await work(await handler())
    }
    return (this.#queue = this.#queue
      .then(() => entryPoints.run({ kind: 'websocket', name: `${event} ${path}` }, run))
      .catch((error: unknown) => this.#fail(error)))
  }

  /** Messages that wait are dropped, since `open` may have been what refused this client. */
  #fail(error: unknown): void {
    this.#hasFailed = true
    if (error instanceof HttpError && error.status < 500) return this.close(4000 + error.status)
    this.#endpoint.logger.error('A WebSocket handler failed', { error, path: this.#endpoint.path })
    this.close(1011)
  }
}
