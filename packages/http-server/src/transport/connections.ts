import cluster from 'node:cluster'
import type { Server, ServerResponse } from 'node:http'
import { Server as NetServer, type Socket } from 'node:net'

const SWEEP_MS = 20

// A client may be writing to an idle connection just as it closes, and would lose that request.
// So it first gets time to send it, and the answer says to reconnect. A worker waits longer,
// because its siblings go on serving and nobody is waiting for it to exit.
const IDLE_SWEEPS = cluster.isWorker ? 50 : 5

/** The response being written on a socket. Node's own record of it costs requests nothing. */
export const responseOn = (socket: Socket): ServerResponse | null | undefined =>
  (socket as { _httpMessage?: ServerResponse | null })._httpMessage

/** The open sockets of one named server, and their orderly end. */
export class Connections {
  readonly #server: Server
  /** With the number of sweeps that each has been idle for. */
  readonly #sockets = new Map<Socket, number>()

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
    this.#server.prependListener('request', (_, response) => (response.shouldKeepAlive = false))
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
    const unfinished = sockets.filter(responseOn).length
    for (const socket of sockets) socket.destroy()
    return unfinished
  }

  #sweep(socket: Socket, idle: number): void {
    const response = responseOn(socket)
    if (response && !response.headersSent) response.shouldKeepAlive = false
    this.#sockets.set(socket, response ? 0 : idle + 1)
    if (!response && idle === IDLE_SWEEPS) socket.end(() => socket.destroy())
  }

  #stopAccepting(): void {
    // An HTTP server's own close() also destroys sockets whose response is ended but not yet sent.
    if (this.#server.listening) NetServer.prototype.close.call(this.#server)
  }
}
