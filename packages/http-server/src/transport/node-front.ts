import { once } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { answerClientError } from './client-error.js'
import { Exchange } from './exchange.js'
import type { Front } from './front.js'
import { limitIdleTime } from './idle-limit.js'
import { QuietIncoming } from './incoming.js'
import { NodeChannel } from './node-channel.js'
import { createNodeServer } from './node-server.js'
import type { Site } from './site.js'

/** The front of a server with no plugins, which has nothing for Fastify to do. */
export function nodeFront(site: Site): Front {
  const serve = (incoming: IncomingMessage, outgoing: ServerResponse): void => {
    // What Node states in the Keep-Alive header.
    ;(outgoing as { _keepAliveTimeout?: number })._keepAliveTimeout = idleMs
    new Exchange(site, new NodeChannel(incoming, outgoing)).start()
  }
  const server = createNodeServer(site.settings, serve, { IncomingMessage: QuietIncoming })
  const idleMs = server.keepAliveTimeout
  server.keepAliveTimeout = 0
  if (idleMs > 0) limitIdleTime(server, idleMs)
  server.on('clientError', answerClientError)
  return {
    server,
    async listen(host, port) {
      await once(server.listen({ host, port }), 'listening')
    },
    async close(idle) {
      await idle
      server.close()
    },
  }
}
