import { FileBody, type HttpResponse } from '@tenonjs/http-message'
import type { FastifyReply } from 'fastify'
import { openFile } from './open-file.js'
import type { RequestSource } from './request-source.js'
import type { ServerLogger, Site } from './site.js'
import { StreamSender } from './stream-sender.js'

/**
 * @returns a promise if the body has to be read. It rejects only while nothing has been sent, so
 * the caller can still answer with the error.
 */
export function sendResponse(
  reply: FastifyReply,
  response: HttpResponse,
  source: RequestSource,
  site: Site,
): Promise<void> | undefined {
  const { status, headers, body } = response
  if (body === undefined || typeof body === 'string' || body instanceof Uint8Array) {
    reply.code(status).headers(headers).send(body)
    return undefined
  }
  if (body instanceof FileBody) {
    return openFile(reply.request.raw, response, body).then((opened) =>
      sendResponse(reply, opened, source, site),
    )
  }
  return new StreamSender(reply, source, site).send(response, body)
}

/** For a failure in the error handling itself. It goes round plugins, which may be the cause. */
export function sendLastResort(reply: FastifyReply, error: unknown, logger: ServerLogger): void {
  logger.error('A response could not be made', { error })
  const { raw } = reply.hijack()
  if (raw.headersSent) return void raw.destroy()
  for (const name of raw.getHeaderNames()) raw.removeHeader(name)
  raw.writeHead(500, { 'content-type': 'text/plain' }).end('Internal Server Error')
}
