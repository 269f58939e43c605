import type { IncomingHttpHeaders } from 'node:http'
import type { Socket } from 'node:net'

/** Some proxies add the client's port, which would make each connection a client of its own. */
const WITH_PORT = /^(?:([\d.]+):\d+|\[(.+)\](?::\d+)?)$/

/** Reads the `X-Forwarded-*` headers of requests from `server.trustProxy`. */
export class Proxies {
  readonly #isTrusted: ((address: string, hop: number) => boolean) | undefined

  static async create(ranges: readonly string[]): Promise<Proxies> {
    if (ranges.length === 0) return new Proxies()
    const { default: proxyAddress } = await import('@fastify/proxy-addr')
    return new Proxies(proxyAddress.compile([...ranges]))
  }

  private constructor(isTrusted?: (address: string, hop: number) => boolean) {
    this.#isTrusted = isTrusted
  }

  /** The nearest address that is not a trusted proxy's. */
  clientAddress(socket: Socket, headers: IncomingHttpHeaders): string {
    let address = peerAddress(socket)
    if (!this.#isTrusted) return address
    const hops = String(headers['x-forwarded-for'] ?? '').match(/[^\s,]+/g) ?? []
    while (hops.length > 0 && this.#isTrusted(address, 0)) address = plainAddress(hops.pop()!)
    return address
  }

  /** The nearest proxy's value for a header, if that proxy is trusted. */
  header(socket: Socket, headers: IncomingHttpHeaders, name: string): string | undefined {
    if (!this.#isTrusted || !headers[name] || !this.#isTrusted(peerAddress(socket), 0))
      return undefined
    return String(headers[name]).split(',').at(-1)!.trim()
  }
}

function peerAddress(socket: Socket): string {
  return plainAddress(socket.remoteAddress ?? '')
}

function plainAddress(address: string): string {
  return address.replace(WITH_PORT, '$1$2').replace(/^::ffff:(?=\d+\.)/i, '')
}
