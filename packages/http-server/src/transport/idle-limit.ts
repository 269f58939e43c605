import type { Server } from 'node:http'
import type { Socket } from 'node:net'
import { responseOn } from './connections.js'

const SWEEP_MS = 1000

/**
 * Closes connections that have been idle for `limitMs`, a second or two late, so that a client
 * which goes by the stated limit is never cut off. Node would make a timer for every request.
 */
export function limitIdleTime(server: Server, limitMs: number): void {
  const lastSweep = Math.ceil(limitMs / SWEEP_MS) + 2
  const watched = new Map<Socket, { bytesRead: number; idleSweeps: number }>()
  let timer: NodeJS.Timeout | undefined
  const sweep = (): void => {
    for (const [socket, seen] of watched) {
      const busy = responseOn(socket) || socket.bytesRead !== seen.bytesRead
      seen.bytesRead = socket.bytesRead
      seen.idleSweeps = busy ? 0 : seen.idleSweeps + 1
      if (seen.idleSweeps >= lastSweep) socket.destroy()
    }
  }
  server.on('connection', (socket) => {
    if (watched.size === 0) timer = setInterval(sweep, SWEEP_MS).unref()
    watched.set(socket, { bytesRead: 0, idleSweeps: 0 })
    socket.on('close', () => {
      watched.delete(socket)
      if (watched.size === 0) clearInterval(timer)
    })
  })
}
