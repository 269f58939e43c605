import type { IncomingHttpHeaders } from 'node:http'
import type { Socket } from 'node:net'

/** Some proxies add the client's port, which would make each connection a client of its own. */
const WITH_PORT = /^(?:([\d.]+):\d+|\[(.+)\](?::\d+)?)$/

type TrustTest = (address: string, hop: number) => boolean

/** Reads the `X-Forwarded-*` headers of requests from `server.trustProxy`. */
export class Proxies {
  readonly #isTrusted: TrustTest | undefined
  readonly #onUnixSocket: boolean

  static async create(ranges: readonly string[], onUnixSocket: boolean): Promise<Proxies> {
    if (ranges.length === 0) return new Proxies(undefined, onUnixSocket)
    const { default: proxyAddress } = await import('@fastify/proxy-addr')
    return new Proxies(proxyAddress.compile([...ranges]), onUnixSocket)
  }

  private constructor(isTrusted: TrustTest | undefined, onUnixSocket: boolean) {
    this.#isTrusted = isTrusted
    this.#onUnixSocket = onUnixSocket
  }

  /** The nearest address that is not a trusted proxy's. */
  clientAddress(socket: Socket, headers: IncomingHttpHeaders): string {
    let address = this.#peerAddress(socket)
    if (!this.#isTrusted) return address
    const hops = String(headers['x-forwarded-for'] ?? '').match(/[^\s,]+/g) ?? []
    while (hops.length > 0 && this.#isTrusted(address, 0)) address = plainAddress(hops.pop()!)
    return address
  }

  /** The nearest proxy's value for a header, if that proxy is trusted. */
  header(socket: Socket, headers: IncomingHttpHeaders, name: string): string | undefined {
    if (!this.#isTrusted || !headers[name] || !this.#isTrusted(this.#peerAddress(socket), 0))
      return undefined
    return String(headers[name]).split(',').at(-1)!.trim()
  }

  /** The peer of a Unix socket has no address, and counts as loopback. */
  #peerAddress(socket: Socket): string {
    return plainAddress(socket.remoteAddress ?? (this.#onUnixSocket ? '127.0.0.1' : ''))
  }
}

function plainAddress(address: string): string {
  return address.replace(WITH_PORT, '$1$2').replace(/^::ffff:(?=\d+\.)/i, '')
}
