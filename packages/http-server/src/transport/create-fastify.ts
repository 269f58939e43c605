import type { RequestListener, Server } from 'node:http'
import { HttpError } from '@tenonjs/http-message'
import { MAX_TIMER_MS, parseDuration } from '@tenonjs/support'
import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify'
import { createServer, METHODS } from '../node-http.js'
import { badUrl } from '../routing/routing-errors.js'
import { answerClientError } from './client-error.js'
import type { Connections } from './connections.js'
import { Exchange } from './exchange.js'
import { registerPlugins } from './plugins.js'
import { sendLastResort } from './send-response.js'
import type { ServerSettings } from './settings.js'
import type { Site } from './site.js'

// Only a plugin's route can have a schema, and Fastify's own compilers are a fifth of the boot.
const NO_SCHEMAS = {
  compilersFactory: { buildValidator: noCompiler, buildSerializer: noCompiler },
}

/** A Fastify instance that runs the site's plugins, and hands every other request to Tenon. */
export async function createFastify(
  site: Site,
  connections: Connections,
): Promise<FastifyInstance> {
  const { settings } = site
  const hasPlugins = settings.plugins.length > 0
  const refuse = (error: Error, request: FastifyRequest, reply: FastifyReply): void =>
    new Exchange(site, request, reply).start(asHttpError(error))
  const fastify = Fastify({
    serverFactory(handler) {
      const server = createNodeServer(settings, handler)
      connections.watch(server)
      return server
    },
    trustProxy: settings.trustProxy.length > 0 && [...settings.trustProxy],
    frameworkErrors: refuse,
    clientErrorHandler: answerClientError,
    return503OnClosing: false,
    forceCloseConnections: true,
    // It would limit the wait in preClose too.
    pluginTimeout: 0,
    schemaController: hasPlugins ? undefined : NO_SCHEMAS,
  })
  await registerPlugins(fastify, site)
  // Only plugins need Fastify's body handling, and it slows every POST.
  for (const method of METHODS) {
    if (hasPlugins && fastify.supportedMethods.includes(method)) continue
    fastify.addHttpMethod(method, { hasBody: hasPlugins, overrideExisting: true })
  }
  // In a context of its own, so that the routes of plugins keep Fastify's parsers and errors.
  await fastify.register(async (context) => {
    context.removeAllContentTypeParsers()
    context.addContentTypeParser('*', (_, stream, done) => done(null, stream))
    context.setErrorHandler((error, _, reply) => sendLastResort(reply, error, site.logger))
    const taken = (method: string): boolean =>
      context.hasRoute({ method, url: '/*' }) || context.hasRoute({ method, url: '*' })
    context.route({
      url: '/*',
      method: METHODS.filter((method) => !taken(method)),
      // Tells @fastify/compress to leave request bodies alone: they are decompressed within limits.
      ...({ decompress: false } as object),
      handler: (request, reply) => new Exchange(site, request, reply).start(),
      errorHandler: refuse,
    })
  })
  fastify.addHook('preClose', async () => {
    await connections.drained
    await site.inFlight.none()
  })
  await fastify.ready()
  return fastify
}

function noCompiler(): never {
  throw new Error('Without server.plugins, Fastify has no schema compiler.')
}

function createNodeServer(settings: ServerSettings, handler: RequestListener): Server {
  const timeout = Math.min(parseDuration(settings.limits.requestTimeout), MAX_TIMER_MS / 4) >>> 0
  return createServer(
    {
      keepAliveTimeout: Math.min(parseDuration(settings.keepAliveTimeout), MAX_TIMER_MS / 2) >>> 0,
      headersTimeout: timeout,
      // A backstop for the routes of plugins: Tenon times the bodies that it reads itself.
      requestTimeout: timeout * 3,
      connectionsCheckingInterval: Math.min(Math.ceil(timeout / 4) || 1000, 1000),
    },
    handler,
  )
}

/** Fastify and its plugins mark the client's mistakes with `statusCode`. */
function asHttpError(error: Error & { statusCode?: number; code?: string }): unknown {
  const { statusCode = 500, code, message } = error
  if (code === 'FST_ERR_BAD_URL') return badUrl()
  if (!Number.isInteger(statusCode) || statusCode < 400 || statusCode > 499) return error
  return new HttpError(statusCode, message, { cause: error })
}
