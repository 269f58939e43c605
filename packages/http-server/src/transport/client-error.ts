import type { Socket } from 'node:net'
import { maxHeaderSize, STATUS_CODES } from '../node-http.js'
import { responseOn } from './connections.js'

const REFUSALS: Readonly<Record<string, readonly [status: number, message: string]>> = {
  ERR_HTTP_REQUEST_TIMEOUT: [408, 'The request did not arrive in time (limits.requestTimeout)'],
  HPE_HEADER_OVERFLOW: [431, `The URL and headers are larger than ${maxHeaderSize} bytes`],
}

/** Answers bytes that never became a request, so no middleware can run for them. */
export function answerClientError(error: { code?: string }, socket: Socket): void {
  if (socket.writable && !responseOn(socket)?.headersSent) {
    const [status, message] = REFUSALS[error.code ?? ''] ?? [400, 'The request is not valid HTTP']
    socket.write(
      `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n` +
        `Content-Type: text/plain\r\nContent-Length: ${message.length}\r\n\r\n${message}`,
    )
  }
  socket.destroy()
}
