import type { RequestListener, Server, ServerOptions } from 'node:http'
import { MAX_TIMER_MS, parseDuration } from '@tenonjs/support'
import { createServer } from '../node-http.js'
import type { ServerSettings } from './settings.js'

export function createNodeServer(
  settings: ServerSettings,
  handler: RequestListener,
  options?: ServerOptions,
): Server {
  const timeout = Math.min(parseDuration(settings.limits.requestTimeout), MAX_TIMER_MS / 4) >>> 0
  return createServer(
    {
      ...options,
      keepAliveTimeout: Math.min(parseDuration(settings.keepAliveTimeout), MAX_TIMER_MS / 2) >>> 0,
      headersTimeout: timeout,
      // A backstop for the routes of plugins: Tenon times the bodies that it reads itself.
      requestTimeout: timeout * 3,
      connectionsCheckingInterval: Math.min(Math.ceil(timeout / 4) || 1000, 1000),
    },
    handler,
  )
}
