import { HttpError } from '@tenonjs/http-message'
import Fastify, { type FastifyInstance, type FastifyReply } from 'fastify'
import { METHODS } from '../../node-http.js'
import { badUrl } from '../../routing/routing-errors.js'
import { answerClientError } from '../client-error.js'
import { Exchange } from '../exchange.js'
import type { Front } from '../front.js'
import { createNodeServer } from '../node-server.js'
import type { ChosenPlugin } from '../plugins.js'
import { sendLastResort } from '../send-response.js'
import type { Site } from '../site.js'
import { AttachedIncoming } from './attached-incoming.js'
import { FastifyChannel } from './fastify-channel.js'
import { registerPlugins } from './register-plugins.js'

/** A Fastify instance that runs the site's plugins, and hands every other request to Tenon. */
export async function fastifyFront(site: Site, plugins: readonly ChosenPlugin[]): Promise<Front> {
  const { settings } = site
  const fastify = Fastify({
    serverFactory: (handler) =>
      createNodeServer(settings, handler, { IncomingMessage: AttachedIncoming }),
    trustProxy: settings.trustProxy.length > 0 && [...settings.trustProxy],
    frameworkErrors: (error, _, reply) => refuse(site, reply, error),
    clientErrorHandler: answerClientError,
    return503OnClosing: false,
    forceCloseConnections: true,
    // It would limit the wait in preClose too.
    pluginTimeout: 0,
  })
  await registerPlugins(fastify, plugins)
  await addCatchAll(fastify, site)
  let closing: Promise<void> | undefined
  // After the plugins' own hooks, which may be what ends their connections.
  fastify.addHook('preClose', async () => closing)
  await fastify.ready()
  return {
    server: fastify.server,
    async listen(host, port) {
      await fastify.listen({ host, port })
    },
    async close(idle) {
      closing = idle
      await fastify.close()
    },
  }
}

async function addCatchAll(fastify: FastifyInstance, site: Site): Promise<void> {
  for (const method of METHODS) {
    if (!fastify.supportedMethods.includes(method)) fastify.addHttpMethod(method, { hasBody: true })
  }
  // In a context of its own, so that the routes of plugins keep Fastify's parsers and errors.
  await fastify.register(async (context) => {
    context.removeAllContentTypeParsers()
    context.addContentTypeParser('*', (_, stream, done) => done(null, stream))
    context.setErrorHandler((error, _, reply) =>
      sendLastResort(new FastifyChannel(reply), error, site.logger),
    )
    const taken = (method: string): boolean =>
      context.hasRoute({ method, url: '/*' }) || context.hasRoute({ method, url: '*' })
    context.route({
      url: '/*',
      method: METHODS.filter((method) => !taken(method)),
      // Tells @fastify/compress to leave request bodies alone: they are decompressed within limits.
      ...({ decompress: false } as object),
      handler: (_, reply) => handOver(site, reply),
      errorHandler: (error, _, reply) => refuse(site, reply, error),
    })
  })
}

function handOver(site: Site, reply: FastifyReply, refusal?: unknown): void {
  // Its client left while a hook held it, so the shutdown has not waited and services may be gone.
  if (site.inFlight.closing && reply.request.raw.socket.destroyed) return void reply.hijack()
  new Exchange(site, new FastifyChannel(reply)).start(refusal)
}

function refuse(site: Site, reply: FastifyReply, error: Error): void {
  handOver(site, reply, asHttpError(error))
}

/** Fastify and its plugins mark the client's mistakes with `statusCode`. */
function asHttpError(error: Error & { statusCode?: number; code?: string }): unknown {
  const { statusCode = 500, code, message } = error
  if (code === 'FST_ERR_BAD_URL') return badUrl()
  if (!Number.isInteger(statusCode) || statusCode < 400 || statusCode > 499) return error
  return new HttpError(statusCode, message, { cause: error })
}
