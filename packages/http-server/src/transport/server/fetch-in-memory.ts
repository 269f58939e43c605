import { request as httpRequest, type IncomingMessage } from 'node:http'
import type { Socket } from 'node:net'
import { Duplex, Readable } from 'node:stream'
import { Context } from '@tenonjs/context'

/** One end of a connection in memory, with back-pressure. */
class MemorySocket extends Duplex {
  peer!: MemorySocket
  remoteAddress: string | undefined
  #writeDone: (() => void) | undefined

  override _read(): void {
    const done = this.peer.#writeDone
    this.peer.#writeDone = undefined
    done?.()
  }

  override _write(chunk: Buffer, _: string, done: () => void): void {
    // Never in the writer's own turn or context, as on a real network.
    Context.detach(() =>
      setImmediate(() => {
        this.#writeDone = done
        if (chunk.length === 0 || this.peer.destroyed || this.peer.push(chunk)) this.peer._read()
      }),
    )
  }

  override _final(done: () => void): void {
    this.peer.push(null)
    done()
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this._read()
    setImmediate(() => this.peer.push(null))
    done(error)
  }
}

/** Gives one end of a new connection to `accept`, and returns the other. */
export function connectInMemory(
  ip: string,
  encrypted: boolean,
  accept: (socket: Duplex) => void,
): Duplex {
  const [client, server] = [new MemorySocket(), new MemorySocket()]
  client.peer = server
  server.peer = client
  server.remoteAddress = ip
  Context.detach(() => accept(Object.assign(server, { encrypted })))
  return client
}

/** Sends a request through Node's HTTP client to whoever `accept` gives the other end to. */
export async function fetchInMemory(
  request: Request,
  ip: string,
  accept: (socket: Duplex) => void,
): Promise<Response> {
  const body = request.body ? Buffer.from(await request.arrayBuffer()) : undefined
  const { host, pathname, search, protocol } = new URL(request.url)
  const client = connectInMemory(ip, protocol === 'https:', accept)
  const length = body && { 'content-length': body.length }
  return new Promise((resolve, reject) => {
    httpRequest({
      createConnection: () => client as unknown as Socket,
      method: request.method,
      path: pathname + search,
      headers: { host, ...length, ...Object.fromEntries(request.headers) },
      signal: request.signal,
    })
      .on('response', (incoming) => resolve(toWebResponse(incoming, request.method)))
      .on('error', reject)
      .end(body)
  })
}

function toWebResponse(incoming: IncomingMessage, method: string): Response {
  const { statusCode: status = 200, statusMessage: statusText } = incoming
  const headers = Object.entries(incoming.headersDistinct).flatMap(([name, values = []]) =>
    values.map((value): [string, string] => [name, value]),
  )
  const bodyless = method === 'HEAD' || [204, 205, 304].includes(status)
  if (bodyless) incoming.resume()
  const body = bodyless ? null : (Readable.toWeb(incoming) as ReadableStream)
  return new Response(body, { status, statusText, headers })
}
