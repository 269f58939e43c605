import cluster from 'node:cluster'
import { once } from 'node:events'
import type { Server, ServerResponse } from 'node:http'
import { Server as NetServer, type Socket } from 'node:net'
import type { Duplex } from 'node:stream'
import { maxHeaderSize, STATUS_CODES } from '../../node-http.js'
import { abortResponse } from '../response/response-writer.js'

const POLL_MS = 20
const FLUSH_TIMEOUT_MS = 1000

// A client may be writing to an idle connection just as it closes, and would lose that request.
// So it first gets time to send it, and the answer says to reconnect. A worker waits longer,
// because its siblings go on serving and nobody is waiting for it to exit.
const IDLE_POLLS = cluster.isWorker ? 50 : 5

const CLIENT_ERRORS: Readonly<Record<string, readonly [status: number, message: string]>> = {
  ERR_HTTP_REQUEST_TIMEOUT: [408, 'The request did not arrive in time (limits.requestTimeout)'],
  HPE_HEADER_OVERFLOW: [431, `The URL and headers are larger than ${maxHeaderSize} bytes`],
}

class Connection {
  /** The response to the newest request, until it is sent. Without one the connection is idle. */
  response: ServerResponse | undefined
  /** In a shutdown, the response that tells the client to close. */
  finalResponse: ServerResponse | undefined
  idlePolls = 0
  /** One listener for all of its responses, so that it keeps none of them in memory. */
  readonly onResponseClose: (this: ServerResponse) => void

  constructor() {
    const forget = (closed: ServerResponse): void => {
      if (this.response === closed) this.response = undefined
    }
    this.onResponseClose = function () {
      forget(this)
    }
  }

  closeAfter(response: ServerResponse): void {
    response.shouldKeepAlive = false
    this.finalResponse = response
  }
}

/** Tracks the open connections of one server, so that a shutdown loses no request. */
export class Connections {
  readonly #server: Server
  readonly #open = new Map<Socket, Connection>()
  /** With TLS, the underlying TCP sockets. They include those whose handshake is not done. */
  readonly #underTls = new Set<Socket>()
  /** One wait for each response, which all callers of `flushed()` share. */
  readonly #flushes = new WeakMap<ServerResponse, Promise<unknown>>()
  readonly #event: string
  #draining = false

  constructor(server: Server, secure: boolean) {
    this.#server = server
    this.#event = secure ? 'secureConnection' : 'connection'
    server.on(this.#event, (socket: Socket) => {
      // Node caches the address at the first read, and cannot find it after the client has left.
      Reflect.get(socket, 'remoteAddress')
      this.#open.set(socket, new Connection())
      socket.on('close', () => this.#open.delete(socket))
    })
    if (!secure) return
    server.on('connection', (socket) => {
      this.#underTls.add(socket)
      socket.on('close', () => this.#underTls.delete(socket))
    })
  }

  /** Serves a socket that was not accepted from the port. It skips the TLS handshake. */
  accept(socket: Duplex): void {
    this.#server.emit(this.#event, socket)
  }

  /**
   * Call for every request.
   * @returns false if it must not run, because its connection closes before it could be answered.
   */
  admit(socket: Socket, response: ServerResponse): boolean {
    const connection = this.#open.get(socket)
    if (!connection) return true
    if (this.#draining) {
      if (connection.finalResponse?.shouldKeepAlive === false) return false
      connection.closeAfter(response)
    }
    connection.response = response
    response.on('close', connection.onResponseClose)
    return true
  }

  /** Answers bytes that never became a request, so no middleware can run for them. */
  answerClientError(error: { code?: string }, socket: Socket): void {
    const connection = this.#open.get(socket)
    const response = connection?.response
    // A response without a socket is queued behind another, which may be part-way out.
    const midResponse = response && (response.headersSent || !response.socket)
    if (connection && socket.writable && !midResponse) {
      const [status, text] = CLIENT_ERRORS[error.code ?? ''] ?? [
        400,
        'The request is not valid HTTP',
      ]
      socket.write(
        `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n` +
          `Content-Type: text/plain\r\nContent-Length: ${text.length}\r\n\r\n${text}`,
      )
    }
    socket.destroy()
  }

  /** Waits for the responses that are ended but not yet sent, unless their clients do not read. */
  async flushed(): Promise<void> {
    const ended = this.#responses().filter((response) => response.writableEnded)
    await Promise.allSettled(ended.map((response) => this.#flush(response)))
  }

  /** Stops accepting, and closes each connection once it has nothing more to send. */
  drain(): Promise<void> {
    this.#stopAccepting()
    this.#draining = true
    return new Promise((resolve) => {
      let polls = 0
      const poll = (): void => {
        // A handshake gets as long to finish as an idle connection gets to send a request.
        const handshaking = this.#underTls.size > 0 && polls++ < IDLE_POLLS
        if (this.#open.size === 0 && !handshaking) {
          this.destroy()
          return resolve()
        }
        for (const [socket, connection] of this.#open) closeWhenIdle(socket, connection)
        setTimeout(poll, POLL_MS)
      }
      poll()
    })
  }

  /** @returns how many connections had an unfinished response. */
  destroy(): number {
    this.#stopAccepting()
    const unfinished = this.#responses()
    for (const response of unfinished) abortResponse(response)
    for (const socket of [...this.#open.keys(), ...this.#underTls]) socket.destroy()
    return unfinished.length
  }

  #flush(response: ServerResponse): Promise<unknown> {
    const flush =
      this.#flushes.get(response) ??
      once(response, 'close', { signal: AbortSignal.timeout(FLUSH_TIMEOUT_MS) })
    this.#flushes.set(response, flush)
    return flush
  }

  #responses(): ServerResponse[] {
    return [...this.#open.values()].flatMap(({ response }) => response ?? [])
  }

  #stopAccepting(): void {
    // An HTTP server's own close() also destroys sockets whose response is ended but not yet sent.
    if (this.#server.listening) NetServer.prototype.close.call(this.#server)
  }
}

function closeWhenIdle(socket: Socket, connection: Connection): void {
  const { response } = connection
  if (response) {
    connection.idlePolls = 0
    if (response.socket && !response.headersSent) connection.closeAfter(response)
  } else if (connection.idlePolls++ === IDLE_POLLS) socket.end(() => socket.destroy())
}
