import { FileBody, type HttpResponse, type ResponseHeaders } from '@tenonjs/http-message'
import type { Channel } from './channel.js'
import { framedHeaders } from './framing.js'
import { openFile } from './open-file.js'
import type { RequestSource } from './request-source.js'
import { breakOff } from './response-end.js'
import type { ServerLogger, Site } from './site.js'
import { StreamSender } from './stream-sender.js'

/**
 * @returns a promise if the body has to be read. It rejects only while nothing has been sent, so
 * the caller can still answer with the error.
 */
export function sendResponse(
  channel: Channel,
  response: HttpResponse,
  source: RequestSource,
  site: Site,
): Promise<void> | undefined {
  const { status, headers, body } = response
  if (body === undefined || typeof body === 'string' || body instanceof Uint8Array) {
    // Node drops the body of a 204 or a 304 by itself.
    const payload = status === 205 ? undefined : body
    channel.send(status, framedHeaders(typedHeaders(headers, payload)), payload)
    return undefined
  }
  if (body instanceof FileBody) {
    return openFile(channel.incoming, response, body).then((opened) =>
      sendResponse(channel, opened, source, site),
    )
  }
  return new StreamSender(channel, source, site).send(response, body)
}

/** Gives every body a type, so that no browser guesses one. */
function typedHeaders(
  headers: ResponseHeaders,
  body: string | Uint8Array | undefined,
): ResponseHeaders {
  if (body === undefined || headers['content-type'] !== undefined) return headers
  const type = typeof body === 'string' ? 'text/plain; charset=utf-8' : 'application/octet-stream'
  return { ...headers, 'content-type': type }
}

/** For a failure in the error handling itself. It goes round plugins, which may be the cause. */
export function sendLastResort(channel: Channel, error: unknown, logger: ServerLogger): void {
  logger.error('A response could not be made', { error })
  channel.surrender()
  const { outgoing } = channel
  if (outgoing.headersSent) return breakOff(outgoing)
  for (const name of outgoing.getHeaderNames()) outgoing.removeHeader(name)
  // Node keeps the reason and the framing of a head that it refused, so all is stated again.
  const text = 'Internal Server Error'
  const headers = {
    'content-type': 'text/plain',
    'content-length': text.length,
    connection: 'close',
  }
  outgoing.writeHead(500, text, headers).end(text)
}
