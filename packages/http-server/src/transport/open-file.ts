import type { IncomingMessage } from 'node:http'
import { HttpError, HttpResponse, type FileBody } from '@tenonjs/http-message'
import { settleConditions } from './own-validators.js'

const UNCONDITIONAL = { method: 'GET', headers: {} }

/** Turns a file into the response that this request's validators and range ask for. */
export async function openFile(
  request: IncomingMessage,
  response: HttpResponse,
  { path }: FileBody,
): Promise<HttpResponse> {
  const { send } = await import('@fastify/send')
  const conditional = response.status === 200 && ['GET', 'HEAD'].includes(request.method!)
  const asked = conditional
    ? { method: request.method, headers: settleConditions(request.headers, response) }
    : UNCONDITIONAL
  const result = await send(asked as IncomingMessage, encodeURI(path), {
    dotfiles: 'allow',
    index: false,
    cacheControl: false,
    etag: response.header('etag') === undefined,
    lastModified: response.header('last-modified') === undefined,
  })
  const { statusCode, headers, stream } = result
  if (result.type === 'file') {
    const status = conditional ? statusCode : response.status
    return HttpResponse.empty({ status, headers })
      .withBody(stream)
      .withHeaders(response.headers)
      .withHeaders(statusCode === 304 ? {} : { 'content-length': headers['Content-Length']! })
  }
  if (statusCode === 412 || statusCode === 416) {
    const range = headers['Content-Range']
    const refusal = response.withStatus(statusCode).withBody(undefined)
    return refusal.withHeaders(range ? { 'content-range': range } : {})
  }
  const cause = result.type === 'error' ? result.metadata.error : undefined
  throw new HttpError(statusCode === 500 ? 500 : 404, undefined, { cause })
}
