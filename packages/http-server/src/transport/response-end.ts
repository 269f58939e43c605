import type { IncomingMessage, ServerResponse } from 'node:http'
import { Socket } from 'node:net'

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

/** Ends a response so that the client knows that it is not whole. */
export function breakOff(response: ServerResponse): void {
  // HTTP/1.0 has no chunks, and takes an orderly close for the end of the body.
  if (response.req.httpVersion === '1.0') response.socket?.resetAndDestroy()
  response.destroy()
}

/** Call before answering early. After a last response, Node would close without `discardBody`. */
export function keepOpenForBody(request: IncomingMessage): void {
  const { socket } = request
  if (request.complete || !(socket instanceof Socket)) return
  const close = (): void => Socket.prototype.destroySoon.call(socket)
  socket.destroySoon = (): void => {
    if (request.complete) return close()
    socket.end()
    request.once('end', close)
  }
}

/** Drops the rest of a body for a while: a client that is cut off mid-send misses its answer. */
export function discardBody(request: IncomingMessage): void {
  request.resume()
  if (request.complete || request.socket.destroyed) return
  const timer = setTimeout(() => request.complete || request.socket.destroy(), LINGER_MS).unref()
  request.once('end', () => clearTimeout(timer))
}
