import { AsyncLocalStorage } from 'node:async_hooks'
import Fastify, { type FastifyInstance } from 'fastify'

/** With the argument `context`, it pays for the per-request storage that Tenon always has. */
export function createApp(): FastifyInstance {
  const app = Fastify()
  if (!process.argv.includes('context')) return app
  const storage = new AsyncLocalStorage()
  return app.addHook('onRequest', (request, _, done) => storage.run(request, done))
}
