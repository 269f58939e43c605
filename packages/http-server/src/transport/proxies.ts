import type { IncomingMessage } from 'node:http'

/** Some proxies add the client's port, which would make each connection a client of its own. */
const WITH_PORT = /^(?:([\d.]+):\d+|\[(.+)\](?::\d+)?)$/

/** Reads what the trusted proxies say of a request's origin. */
export interface Proxies {
  /** The nearest address that is not a trusted proxy's. */
  client(request: IncomingMessage): string | undefined
  /** The nearest proxy's value for a header, if that proxy is trusted. */
  forwarded(request: IncomingMessage, header: string): string | undefined
}

const NO_PROXIES: Proxies = {
  client: ({ socket }) => plainAddress(socket.remoteAddress),
  forwarded: () => undefined,
}

export async function trustedProxies(ranges: readonly string[]): Promise<Proxies> {
  if (ranges.length === 0) return NO_PROXIES
  const { default: proxyAddress } = await import('@fastify/proxy-addr')
  const trusts = proxyAddress.compile([...ranges])
  return {
    client: (request) => plainAddress(proxyAddress(request, trusts)),
    forwarded({ headers, socket }, header) {
      const value = headers[header]
      if (!value || !trusts(socket.remoteAddress ?? '', 0)) return undefined
      return String(value).split(',').at(-1)!.trim()
    },
  }
}

function plainAddress(address: string | undefined): string | undefined {
  return address?.replace(WITH_PORT, '$1$2').replace(/^::ffff:(?=\d+\.)/i, '')
}
