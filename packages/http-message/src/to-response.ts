import { HOP_BY_HOP } from './headers.js'
import { HttpResponse } from './http-response.js'
import type { StreamSource } from './response/bodies.js'

/**
 * The response that a handler's settled return value stands for: a string is text, `undefined` is
 * 204, bytes, streams and a WHATWG `Response` are sent as they are, and anything else is JSON.
 * A returned `Error` is thrown.
 */
export function toResponse(value: unknown): HttpResponse {
  if (value instanceof HttpResponse) return value
  if (typeof value === 'string') return HttpResponse.text(value)
  if (value === undefined) return HttpResponse.empty()
  if (typeof value !== 'object' || value === null) return HttpResponse.json(value)
  if (Symbol.asyncIterator in value) return HttpResponse.stream(value as StreamSource)
  if (value.constructor === Object || Array.isArray(value)) return HttpResponse.json(value)
  if (value instanceof Uint8Array) return HttpResponse.bytes(value)
  if (value instanceof ArrayBuffer) return HttpResponse.bytes(new Uint8Array(value))
  if (value instanceof Error) throw value
  // Not `instanceof`: the first use of the global `Response` loads fetch, which is slow.
  const tag = (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag]
  if (tag === 'Response') return fromWeb(value as Response)
  if (tag === 'Generator') return HttpResponse.stream(value as StreamSource)
  if (tag === 'Blob' || tag === 'File') return fromWeb(new Response(value as Blob))
  return HttpResponse.json(value)
}

function fromWeb(source: Response): HttpResponse {
  const headers: Record<string, string | string[]> = Object.fromEntries(source.headers)
  if (headers['set-cookie']) headers['set-cookie'] = source.headers.getSetCookie()
  for (const name of HOP_BY_HOP) delete headers[name]
  // fetch() decompresses a body, but leaves the headers that describe the compressed one.
  if (source.type !== 'default' && headers['content-encoding']) {
    delete headers['content-encoding']
    delete headers['content-length']
  }
  const options = { status: source.status, headers }
  return source.body ? HttpResponse.stream(source.body, options) : HttpResponse.empty(options)
}
