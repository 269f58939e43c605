import { stat } from 'node:fs/promises'
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http'
import { HttpError, HttpResponse, type FileBody } from '@tenonjs/http-message'

const UNCONDITIONAL = { method: 'GET', headers: {} }
const ENTITY_TAG = /"[^"]*"/g

/** Turns a file into the response that this request's validators and range ask for. */
export async function openFile(
  request: IncomingMessage,
  response: HttpResponse,
  { path }: FileBody,
): Promise<HttpResponse> {
  const { send } = await import('@fastify/send')
  const conditional = response.status === 200 && ['GET', 'HEAD'].includes(request.method!)
  const conditions = resolveConditions(request.headers, response)
  if (conditional && conditions.range) conditions.range = await resolveRange(conditions.range, path)
  const asked = conditional ? { method: request.method, headers: conditions } : UNCONDITIONAL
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

/**
 * Rewrites a `Range` where @fastify/send would answer 416 and the file is the right answer: for a
 * suffix that is longer than the file, and for a header that is not valid.
 */
async function resolveRange(header: string, path: string): Promise<string | undefined> {
  const ranges = /^bytes=(.*)/i.exec(header)?.[1]!.match(/[^\s,]+/g)
  if (!ranges?.every(isValidRange)) return undefined
  if (!ranges.some((range) => range.startsWith('-'))) return `bytes=${ranges.join()}`
  const { size } = await stat(path).catch(() => ({ size: 0 }))
  if (size === 0) return undefined
  const clamp = (range: string): string => (-Number(range) > size ? '0-' : range)
  return `bytes=${ranges.map(clamp).join()}`
}

function isValidRange(range: string): boolean {
  const [, first, last] = /^(\d+)-(\d*)$/.exec(range) ?? []
  return first ? !last || Number(first) <= Number(last) : /^-\d+$/.test(range)
}

/**
 * Rewrites the conditional headers for a response that has its own `ETag` or `Last-Modified`,
 * because @fastify/send compares them only with the validators that it generates.
 */
function resolveConditions(
  headers: IncomingHttpHeaders,
  response: HttpResponse,
): IncomingHttpHeaders {
  const resolved = { ...headers }
  const etag = response.header('etag')
  const modified = response.header('last-modified')
  if (etag !== undefined) resolveEtag(resolved, etag)
  if (modified !== undefined) resolveDate(resolved, Date.parse(modified))
  return resolved
}

function resolveEtag(headers: IncomingHttpHeaders, etag: string): void {
  const bare = etag.replace(/^W\//, '')
  const hasEtag = (tags = ''): boolean => tags === etag || !!tags.match(ENTITY_TAG)?.includes(bare)
  if (hasEtag(headers['if-match'])) headers['if-match'] = '*'
  if (hasEtag(headers['if-none-match'])) headers['if-none-match'] = '*'
  if (headers['if-range'] === etag) delete headers['if-range']
}

function resolveDate(headers: IncomingHttpHeaders, modified: number): void {
  const unchangedSince = (date = ''): boolean => modified <= Date.parse(date)
  if (unchangedSince(headers['if-unmodified-since'])) delete headers['if-unmodified-since']
  if (unchangedSince(headers['if-modified-since'])) headers['if-none-match'] ??= '*'
  const ifRange = headers['if-range']?.toString()
  if (ifRange && !ifRange.includes('"') && !unchangedSince(ifRange)) delete headers.range
}
