import type { IncomingHttpHeaders } from 'node:http'
import type { HttpResponse } from '@tenonjs/http-message'

const ENTITY_TAG = /"[^"]*"/g

/**
 * Settles the conditions that concern an `ETag` or `Last-Modified` which the response states.
 * @fastify/send knows only those that it makes, and without one it finds that nothing matches.
 */
export function settleConditions(
  headers: IncomingHttpHeaders,
  response: HttpResponse,
): IncomingHttpHeaders {
  const settled = { ...headers }
  const etag = response.header('etag')
  const modified = response.header('last-modified')
  if (etag !== undefined) settleTag(settled, etag)
  if (modified !== undefined) settleDate(settled, Date.parse(modified))
  return settled
}

function settleTag(headers: IncomingHttpHeaders, etag: string): void {
  const bare = etag.replace(/^W\//, '')
  const lists = (tags = ''): boolean => tags === etag || !!tags.match(ENTITY_TAG)?.includes(bare)
  if (lists(headers['if-match'])) headers['if-match'] = '*'
  if (lists(headers['if-none-match'])) headers['if-none-match'] = '*'
  if (headers['if-range'] === etag) delete headers['if-range']
}

function settleDate(headers: IncomingHttpHeaders, modified: number): void {
  const unchangedSince = (date = ''): boolean => modified <= Date.parse(date)
  if (unchangedSince(headers['if-unmodified-since'])) delete headers['if-unmodified-since']
  if (unchangedSince(headers['if-modified-since'])) headers['if-none-match'] ??= '*'
  const ifRange = headers['if-range']?.toString()
  if (ifRange && !ifRange.includes('"') && !unchangedSince(ifRange)) delete headers.range
}
