import type { IncomingMessage, ServerResponse } from 'node:http'
import { Readable } from 'node:stream'
import type { RequestHeaders, ResponseHeaders } from '@tenonjs/http-message'
import type { FastifyReply } from 'fastify'
import type { Channel, Payload } from '../channel.js'

const NOT_ASCII = /[\x80-\xff]/

// With no serializer, Fastify adds a charset to every JSON type, and some types forbid one.
const asItIs = (text: string): string => text

/** A request that has passed the plugins' hooks, and whose answer will too. */
export class FastifyChannel implements Channel {
  readonly incoming: IncomingMessage
  readonly outgoing: ServerResponse
  readonly #reply: FastifyReply

  constructor(reply: FastifyReply) {
    this.incoming = reply.request.raw
    this.outgoing = reply.raw
    this.#reply = reply
  }

  get headers(): RequestHeaders {
    return this.#reply.request.headers
  }

  get body(): Readable {
    const { body } = this.#reply.request
    return body instanceof Readable ? body : this.incoming
  }

  send(status: number, headers: ResponseHeaders, payload: Payload): void {
    // Node encodes the headers as it does a text body, and they must be Latin-1.
    const asBytes = typeof payload === 'string' && NOT_ASCII.test(Object.values(headers).join())
    this.#reply.code(status).headers(headers).serializer(asItIs)
    this.#reply.send(asBytes ? Buffer.from(payload) : payload)
  }

  surrender(): void {
    this.#reply.hijack()
  }
}
