import { env } from '@tenonjs/core'
import type { ServerConfig } from '@tenonjs/http-server'

export default {
  // Routes go to `http` unless they name another server. Each may also have
  // `tls: { cert, key }`, a socket `path` in place of a port, and its own `limits` and `basePath`.
  servers: {
    http: { host: env('HOST', '127.0.0.1'), port: env('PORT', 9501) },
  },
  // Processes that `tenon start` runs: a number, or 'auto' for one on each core.
  workers: 1,
  // How long a shutdown waits for requests in flight.
  shutdownTimeout: '30s',
  // How long an idle connection stays open. Keep it above your load balancer's.
  keepAliveTimeout: '72s',
  // The addresses and CIDR ranges whose X-Forwarded-* headers count.
  trustProxy: [],
  // Lets a POST stand for PUT, PATCH or DELETE, by a _method field or X-HTTP-Method-Override.
  methodOverride: false,
  // The path that the app is published under, such as '/shop'.
  basePath: '',
  limits: {
    // A body after decompression.
    body: '1mb',
    // All the files of one request.
    uploads: '20mb',
    fields: 1000,
    formDepth: 10,
    jsonDepth: 128,
    // How long a client may take to send its request.
    requestTimeout: '60s',
  },
  // Files for requests that match no route.
  static: { enabled: true, root: 'public', maxAge: '0s' },
  // Fastify plugins. This list replaces any that packages add, unless you wrap it in append().
  // plugins: [import('@fastify/compress')],
} satisfies ServerConfig
