import type { ResponseHeaders } from '@tenonjs/http-message'

/** Leaves it to the server to say how a body is sent, whatever an upstream response said. */
export function framedHeaders(headers: ResponseHeaders): ResponseHeaders {
  const stated = headers['content-length'] ?? headers['transfer-encoding'] ?? headers.trailer
  if (stated === undefined) return headers
  const { 'content-length': length, 'transfer-encoding': _coding, trailer: _, ...others } = headers
  // Last, because Node garbles a Latin-1 Content-Disposition that follows it.
  return length === undefined ? others : { ...others, 'content-length': length }
}
