import { once } from 'node:events'
import { connect } from 'node:net'
import type { HttpRequest, MiddlewareFunction } from '@tenonjs/http-message'
import { HttpServer } from '@tenonjs/http-server'
import type { FastifyInstance } from 'fastify'
import { onTestFinished, vi } from 'vitest'
import { boot } from './serve.js'

/** Handlers by `'METHOD /path'`, with `' @server'` after it for a server other than `http`. */
export type Routes = Record<string, (request: HttpRequest) => unknown>

const mark: MiddlewareFunction = async (request, next) =>
  (await next(request)).withHeader('x-global', 'yes')

/** An app with these routes and `server` settings, and the errors that it logs. */
export async function build(routes: Routes, server = {}) {
  const { app, logged } = await boot({
    config: { server: { plugins, ...server }, middlewares: { global: { http: [mark] } } },
    routes(router) {
      for (const [key, handler] of Object.entries(routes)) {
        const [method, path, name = '@http'] = key.split(' ')
        router.server(name.slice(1)).addRoute([method!], path!, (request) => handler(request))
      }
    },
  })
  const errors = (): any[] => logged().map(({ fields }) => fields.error)
  return { app, http: app.container.get(HttpServer), errors }
}

export async function serve(routes: Routes, server?: object) {
  const built = await build(routes, server)
  const addresses = await built.http.start()
  const { url, port } = addresses[0]!
  return {
    ...built,
    addresses,
    port,
    get: (path: string, init?: RequestInit) => fetch(url + path, init),
    post: (path: string, body: RequestInit['body'], headers = {}) =>
      fetch(url + path, { method: 'POST', body, headers }),
  }
}

/** A plugin whose hooks reach every route, Tenon's too. */
export const shared = (plugin: (fastify: FastifyInstance) => unknown) =>
  Object.assign(async (fastify: FastifyInstance) => void plugin(fastify), {
    [Symbol.for('skip-override')]: true,
  })

export const plugins = process.env.TEST_WITH_PLUGIN
  ? [shared((fastify) => fastify.addHook('onRequest', (_request, _reply, done) => done()))]
  : []

export const until = <T>(check: () => T) => vi.waitFor(check, { timeout: 20_000, interval: 10 })

export function gate() {
  let open!: () => void
  const opened = new Promise<void>((resolve) => (open = resolve))
  return { open, opened }
}

export const head = (line: string, ...headers: string[]) =>
  [`${line} HTTP/1.1`, 'Host: localhost', ...headers, '', ''].join('\r\n')

/** A connection for what `fetch` will not send. */
export async function wire(port: number, text = '') {
  const socket = connect(port, '127.0.0.1')
  onTestFinished(() => void socket.destroy())
  await once(socket, 'connect')
  let received = ''
  socket.on('data', (chunk) => (received += chunk.toString('latin1'))).on('error', () => {})
  const closed = new Promise<string>((resolve) => socket.on('close', () => resolve(received)))
  socket.write(text)
  return { socket, closed, received: () => received }
}

export const exchange = async (port: number, line: string, ...headers: string[]) =>
  (await wire(port, head(line, 'Connection: close', ...headers))).closed
