import type { IncomingMessage, ServerResponse } from 'node:http'
import { Socket } from 'node:net'
import { Readable } from 'node:stream'
import { Context } from '@tenonjs/context'
import type { ResponseHeaders } from '@tenonjs/http-message'
import type { FastifyReply } from 'fastify'

type Payload = string | Uint8Array | Readable | undefined

const NOT_ASCII = /[\x80-\xff]/

/** How long the rest of a request's body is read and dropped after an early response. */
const LINGER_MS = 5000

/** For each socket, the `onEnd` listeners of pipelined responses that wait for their turn. */
const queuedListeners = new WeakMap<Socket, Set<() => void>>()

/** Writes one response: through Fastify's reply if plugins have hooks, or else straight to Node. */
export class ResponseWriter {
  readonly incoming: IncomingMessage
  readonly outgoing: ServerResponse
  /** Kept here because Node sets `incoming.socket` to null when a reader gives up on the body. */
  readonly socket: Socket
  readonly reply: FastifyReply | undefined
  #closeAfterBody = false

  constructor(outgoing: ServerResponse, socket: Socket, reply?: FastifyReply) {
    this.incoming = reply?.request.raw ?? outgoing.req
    this.outgoing = outgoing
    this.socket = socket
    this.reply = reply
  }

  /** Sets the Content-Length of a payload that is not a stream. */
  write(status: number, givenHeaders: ResponseHeaders, payload: Payload): void {
    const headers = withoutFraming(givenHeaders)
    if (this.reply) sendReply(this.reply, status, headers, payload)
    else if (payload instanceof Readable) payload.pipe(this.outgoing.writeHead(status, headers))
    else this.#writeWhole(status, headers, payload)
  }

  /** A bare 500, for when error handling itself fails. It skips plugins, which may be the cause. */
  writeInternalError(): void {
    const { outgoing } = this
    this.reply?.hijack()
    if (outgoing.headersSent) return this.abort()
    for (const name of outgoing.getHeaderNames()) outgoing.removeHeader(name)
    // Node keeps the status text and framing of a failed writeHead(), so set them all again.
    const text = 'Internal Server Error'
    const headers = {
      'content-type': 'text/plain',
      'content-length': text.length,
      connection: 'close',
    }
    outgoing.writeHead(500, text, headers).end(text)
  }

  abort(): void {
    abortResponse(this.outgoing)
  }

  /** Calls `listener` once, when the response has been sent or never can be. */
  onEnd(listener: () => void): void {
    const { outgoing, socket } = this
    if (socket.destroyed || outgoing.closed) return listener()
    if (outgoing.socket) return void outgoing.once('close', listener)
    // A pipelined response gets no 'close' event if the socket closes before its turn.
    const listeners = queuedListeners.get(socket) ?? watchQueue(socket)
    const end = (): void => {
      if (listeners.delete(end)) listener()
    }
    listeners.add(end)
    outgoing.on('close', end)
  }

  /**
   * Call before answering a request whose body is unread. Node destroys a `Connection: close`
   * socket right after the response, and a client that is still sending would get a reset in place
   * of that response. So the connection is kept, and `discardBody` closes it.
   */
  keepOpenForBody(shuttingDown: boolean): void {
    const { incoming, outgoing } = this
    if (incoming.complete || outgoing.shouldKeepAlive || outgoing.headersSent) return
    // A client that still waits for `100 Continue` is sending nothing.
    if (incoming.headers.expect !== undefined && !incoming.readableDidRead) return
    outgoing.shouldKeepAlive = true
    outgoing.removeHeader('connection')
    // In a shutdown the client may expect to send more, and the drain closes the connection.
    this.#closeAfterBody = !shuttingDown
  }

  /** Call once the response is sent. Drops what is left of the body, for `LINGER_MS` at most. */
  discardBody(): void {
    const { incoming, socket } = this
    if (this.#closeAfterBody) socket.end()
    else if (incoming.complete) return
    incoming.resume()
    if (socket.destroyed) return
    const timer = setTimeout(() => {
      if (this.#closeAfterBody || !incoming.complete) socket.destroy()
    }, LINGER_MS).unref()
    if (!this.#closeAfterBody) incoming.once('end', () => clearTimeout(timer))
  }

  #writeWhole(status: number, headers: ResponseHeaders, payload?: string | Uint8Array): void {
    // Node encodes the headers as it does a text body, and they must be Latin-1.
    const isUnicode = typeof payload === 'string' && Buffer.byteLength(payload) !== payload.length
    const body = isUnicode ? Buffer.from(payload) : payload
    const lines: (string | string[])[] = []
    for (const name in headers) if (name !== 'content-length') lines.push(name, headers[name]!)
    // A 304 and an answer to HEAD state the length of a body that they do not send.
    const length =
      status === 304 || this.incoming.method === 'HEAD'
        ? (headers['content-length'] ?? body?.length)
        : (body?.length ?? 0)
    if (length !== undefined && status !== 204) lines.push('content-length', String(length))
    // Ending starts Node's keep-alive timer, which would keep the request's context in memory.
    Context.detach(() => this.outgoing.writeHead(status, lines).end(body, 'latin1'))
  }
}

/** Ends a response so that the client can tell that it is incomplete. */
export function abortResponse(response: ServerResponse): void {
  const { socket, req } = response
  // HTTP/1.0 has no chunks, and takes an orderly close for the end of the body.
  if (req.httpVersion === '1.0' && isPlainTcp(socket)) socket.resetAndDestroy()
  response.destroy()
}

function isPlainTcp(socket: unknown): socket is Socket {
  return socket instanceof Socket && !('encrypted' in socket) && socket.localPort !== undefined
}

// Without a serializer, Fastify adds a charset to every JSON type, and some types forbid one.
const identity = (text: string): string => text

function sendReply(
  reply: FastifyReply,
  status: number,
  headers: ResponseHeaders,
  payload: Payload,
): void {
  // Fastify writes the headers in the encoding of a text body, and they must be Latin-1.
  const asBytes = typeof payload === 'string' && NOT_ASCII.test(Object.values(headers).join())
  reply.code(status).headers(headers).serializer(identity)
  reply.send(asBytes ? Buffer.from(payload) : payload)
}

/** Drops `Transfer-Encoding` and `Trailer`, which a proxied response may carry: Node sets those. */
function withoutFraming(headers: ResponseHeaders): ResponseHeaders {
  const stated = headers['content-length'] ?? headers['transfer-encoding'] ?? headers.trailer
  if (stated === undefined) return headers
  const { 'content-length': length, 'transfer-encoding': _coding, trailer: _, ...others } = headers
  // Last, because Node garbles a Latin-1 Content-Disposition that follows it.
  return length === undefined ? others : { ...others, 'content-length': length }
}

function watchQueue(socket: Socket): Set<() => void> {
  const listeners = new Set<() => void>()
  queuedListeners.set(socket, listeners)
  socket.once('close', () => listeners.forEach((end) => end()))
  return listeners
}
