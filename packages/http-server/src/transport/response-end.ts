import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'

const LINGER_MS = 5000

const queued = new WeakMap<Socket, Set<() => void>>()

/** Calls `listener` once, when the response has been sent or never can be. */
export function onResponseEnd(response: ServerResponse, listener: () => void): void {
  const { socket } = response.req
  if (socket.destroyed || response.closed) return listener()
  if (response.socket) return void response.on('close', listener)
  // A pipelined response that is still waiting for its turn hears nothing when the socket closes.
  const waiting = queued.get(socket) ?? watchQueue(socket)
  const end = (): void => {
    if (waiting.delete(end)) listener()
  }
  waiting.add(end)
  response.on('close', end)
}

function watchQueue(socket: Socket): Set<() => void> {
  const waiting = new Set<() => void>()
  queued.set(socket, waiting)
  socket.once('close', () => waiting.forEach((end) => end()))
  return waiting
}

/** Drops the rest of a body for a while: a client that is cut off mid-send misses its answer. */
export function discardBody(request: IncomingMessage): void {
  request.resume()
  if (request.complete || request.socket.destroyed) return
  const timer = setTimeout(() => request.complete || request.socket.destroy(), LINGER_MS).unref()
  request.once('end', () => clearTimeout(timer))
}
