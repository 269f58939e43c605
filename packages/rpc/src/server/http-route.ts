import type { Application } from '@tenonjs/contracts'
import { HttpError, HttpResponse, type HttpRequest } from '@tenonjs/http-message'
import { HttpRouter, type ExceptionHandler } from '@tenonjs/http-server'
import { CODES } from '../protocol.js'
import type { RpcConfig } from '../rpc-config.js'
import type { Messages } from './messages.js'

export function addHttpRoute(app: Application, messages: Messages): void {
  const { path, server, middleware } =
    app.config.get<Required<NonNullable<RpcConfig['http']>>>('rpc.http')
  const headers = { 'content-type': 'application/json' }
  const handle = async (request: HttpRequest): Promise<HttpResponse | undefined> => {
    // A form on another site cannot send this type.
    if (!/^application\/json\b/i.test(request.header('content-type', '')))
      throw new HttpError(415, 'Send application/json')
    const answer = await messages.answer(JSON.stringify(request.body) ?? '')
    return answer === undefined ? undefined : HttpResponse.text(answer, { headers })
  }
  // The server refuses a body that is not JSON before any route runs.
  class ParseErrors implements ExceptionHandler {
    handle(error: unknown, request: HttpRequest): HttpResponse | undefined {
      if (!(
        error instanceof HttpError &&
        error.status === 400 &&
        request.matchedRoute?.pattern === path
      ))
        return undefined
      return HttpResponse.json({
        jsonrpc: '2.0',
        id: null,
        error: { code: CODES.parse, message: 'Parse error' },
      })
    }
  }
  const handlers = `exceptions.handlers.${server}`
  app.config.set(handlers, [ParseErrors, ...app.config.get<unknown[]>(handlers, [])])
  app.container
    .get(HttpRouter)
    .server(server)
    .post(path, handle, { middleware: [...middleware], meta: { openapi: false } })
}
