import cluster from 'node:cluster'
import type { IncomingMessage, Server, ServerResponse } from 'node:http'
import { Server as NetServer, type Socket } from 'node:net'
import { breakOff } from './response-end.js'

const SWEEP_MS = 20

// A client may be writing to an idle connection just as it closes, and would lose that request.
// So it first gets time to send it, and the answer says to reconnect. A worker waits longer,
// because its siblings go on serving and nobody is waiting for it to exit.
const IDLE_SWEEPS = cluster.isWorker ? 50 : 5

/** The response being written on a socket. Node's own record of it costs requests nothing. */
export const responseOn = (socket: Socket): ServerResponse | null | undefined =>
  (socket as { _httpMessage?: ServerResponse | null })._httpMessage

/** Whether no pipelined request has come in behind this response's own. */
function isNewest({ req }: ServerResponse): boolean {
  const { parser } = req.socket as { parser?: { incoming: IncomingMessage | null } | null }
  return (parser?.incoming ?? req) === req
}

/** The open sockets of one named server, and their orderly end. */
export class Connections {
  readonly #server: Server
  /** With the number of sweeps that each has been idle for. */
  readonly #sockets = new Map<Socket, number>()
  /** The response that tells each connection to close. */
  readonly #lastResponses = new WeakMap<Socket, ServerResponse>()

  constructor(server: Server) {
    this.#server = server
    server.on('connection', (socket) => {
      // Node keeps the address once it is read, and cannot find it after the client has left.
      Reflect.get(socket, 'remoteAddress')
      this.#sockets.set(socket, 0)
      socket.on('close', () => this.#sockets.delete(socket))
    })
  }

  /** Stops accepting, and closes each connection once it has nothing more to send. */
  drain(): Promise<void> {
    this.#stopAccepting()
    this.#serveOneMoreEach()
    return new Promise((resolve) => {
      const sweep = (): void => {
        if (this.#sockets.size === 0) return resolve()
        for (const [socket, idle] of this.#sockets) this.#sweep(socket, idle)
        setTimeout(sweep, SWEEP_MS)
      }
      sweep()
    })
  }

  /** @returns how many responses were unfinished. */
  destroy(): number {
    this.#stopAccepting()
    const sockets = [...this.#sockets.keys()]
    const unfinished = sockets.flatMap((socket) => responseOn(socket) ?? [])
    for (const response of unfinished) breakOff(response)
    for (const socket of sockets) socket.destroy()
    return unfinished.length
  }

  /** A request behind a connection's last response must not run, since its answer would be lost. */
  #serveOneMoreEach(): void {
    const listeners = this.#server.listeners('request')
    this.#server.removeAllListeners('request').on('request', (request, response) => {
      const tooLate = this.#lastResponses.get(request.socket)?.shouldKeepAlive === false
      this.#makeLast(response)
      if (tooLate) response.writeHead(503).end()
      else for (const listener of listeners) listener.call(this.#server, request, response)
    })
  }

  #makeLast(response: ServerResponse): void {
    response.shouldKeepAlive = false
    this.#lastResponses.set(response.req.socket, response)
  }

  #sweep(socket: Socket, idle: number): void {
    const response = responseOn(socket)
    if (response && !response.headersSent && isNewest(response)) this.#makeLast(response)
    this.#sockets.set(socket, response ? 0 : idle + 1)
    if (!response && idle === IDLE_SWEEPS) socket.end(() => socket.destroy())
  }

  #stopAccepting(): void {
    // An HTTP server's own close() also destroys sockets whose response is ended but not yet sent.
    if (this.#server.listening) NetServer.prototype.close.call(this.#server)
  }
}
