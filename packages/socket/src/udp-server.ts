import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { isIPv6 } from 'node:net'
import { parseSize } from '@tenonjs/support'
import type { Listener, ListenerConfig, ServerHost } from './listener.js'
import type { UdpHandler, UdpPeer } from './socket-config.js'

export async function listenUdp(
  config: ListenerConfig,
  host: ServerHost<UdpHandler>,
): Promise<Listener> {
  const { host: address = '127.0.0.1', concurrency = 1000, maxMessageSize = '1mb' } = config
  const maxBytes = parseSize(maxMessageSize)
  const socket = createSocket(isIPv6(address) ? 'udp6' : 'udp4')
  const running = new Set<Promise<unknown>>()

  socket.on('message', (message, from) => {
    // UDP cannot slow a sender down, so what is over a limit is dropped.
    if (running.size >= concurrency || message.length > maxBytes) return
    const peer: UdpPeer = {
      address: from.address,
      port: from.port,
      send: (answer) =>
        new Promise((resolve, reject) =>
          socket.send(answer, from.port, from.address, (error) =>
            error ? reject(error) : resolve(),
          ),
        ),
    }
    const work: Promise<unknown> = host
      .run('message', (handler) => handler.message(peer, message))
      .then(() => running.delete(work))
    running.add(work)
  })
  await once(socket.bind(config.port, address), 'listening')
  socket.on('error', (error) => host.logger.error('A UDP socket failed', { error }))
  return {
    address: socket.address(),
    async close() {
      socket.removeAllListeners('message')
      await Promise.all(running)
      await once(socket.close(), 'close')
    },
  }
}
