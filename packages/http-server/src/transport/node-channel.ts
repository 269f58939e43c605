import type { IncomingMessage, ServerResponse } from 'node:http'
import { Readable } from 'node:stream'
import type { RequestHeaders, ResponseHeaders } from '@tenonjs/http-message'
import type { Channel, Payload } from './channel.js'

/** A request that no plugin sees. */
export class NodeChannel implements Channel {
  readonly incoming: IncomingMessage
  readonly outgoing: ServerResponse

  constructor(incoming: IncomingMessage, outgoing: ServerResponse) {
    this.incoming = incoming
    this.outgoing = outgoing
  }

  get headers(): RequestHeaders {
    return this.incoming.headers
  }

  get body(): Readable {
    return this.incoming
  }

  send(status: number, headers: ResponseHeaders, payload: Payload): void {
    if (typeof payload === 'string') {
      // Node encodes the headers as it does a text body, and they must be Latin-1.
      const isAscii = Buffer.byteLength(payload) === payload.length
      this.#sendWhole(status, headers, isAscii ? payload : Buffer.from(payload))
    } else if (payload instanceof Readable) payload.pipe(this.outgoing.writeHead(status, headers))
    else this.#sendWhole(status, headers, payload)
  }

  surrender(): void {}

  #sendWhole(status: number, headers: ResponseHeaders, body?: string | Uint8Array): void {
    const lines: (string | string[])[] = []
    for (const name in headers) if (name !== 'content-length') lines.push(name, headers[name]!)
    // These two describe a body that they do not send.
    const length =
      status === 304 || this.incoming.method === 'HEAD'
        ? (headers['content-length'] ?? body?.length)
        : (body?.length ?? 0)
    if (length !== undefined && status !== 204) lines.push('content-length', String(length))
    this.outgoing.writeHead(status, lines).end(body, 'latin1')
  }
}
