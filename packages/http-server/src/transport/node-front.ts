import { once } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { answerClientError } from './client-error.js'
import { Exchange } from './exchange.js'
import type { Front } from './front.js'
import { NodeChannel } from './node-channel.js'
import { createNodeServer } from './node-server.js'
import type { Site } from './site.js'

// From Node 24.12, a request with no body skips its stream's events. Only plugins could hear them.
const NO_EMPTY_STREAMS: object = { optimizeEmptyRequests: true }

/** The front of a server with no plugins, which has nothing for Fastify to do. */
export function nodeFront(site: Site): Front {
  const serve = (incoming: IncomingMessage, outgoing: ServerResponse): void =>
    new Exchange(site, new NodeChannel(incoming, outgoing)).start()
  const server = createNodeServer(site.settings, serve, NO_EMPTY_STREAMS)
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
