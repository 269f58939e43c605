import { randomUUID } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { HOP_BY_HOP } from './headers.js'
import { HttpError, malformed } from './http-error.js'
import type { HttpRequest } from './http-request.js'
import type { FormPart } from './request-options.js'

const FORBIDDEN_METHODS = new Set(['CONNECT', 'TRACE', 'TRACK'])
const DOT_SEGMENT_OR_BACKSLASH = /\/(?:\.|%2e){1,2}(?:\/|$)|\\/i

/** These describe how the body was transferred. It has since been read and decompressed. */
const TRANSFER_HEADERS = new Set([...HOP_BY_HOP, 'content-encoding', 'content-length', 'expect'])

export function toWebRequest(request: HttpRequest, parts?: readonly FormPart[]): Request {
  const { method, signal } = request
  if (FORBIDDEN_METHODS.has(method)) throw new HttpError(501, `${method} is not supported here`)
  const headers = new Headers()
  for (const name of Object.keys(request.headers)) {
    const value = request.header(name)
    if (value !== undefined && !TRANSFER_HEADERS.has(name)) headers.set(name, value)
  }
  const body = method === 'GET' || method === 'HEAD' ? undefined : bodyOf(request, parts, headers)
  if (body instanceof Uint8Array) headers.set('content-length', String(body.length))
  return new Request(urlOf(request), { method, headers, body, signal, duplex: 'half' })
}

/** Refuses what URL parsing would turn into another path than the one that middleware checked. */
function urlOf(request: HttpRequest): string {
  const url = request.fullUrl()
  if (/[/\\?#@]/.test(request.host) || !URL.canParse(url)) throw malformed('The host is not valid')
  if (DOT_SEGMENT_OR_BACKSLASH.test(request.pathname)) {
    throw malformed('The path has a backslash, or a segment "." or ".."')
  }
  return url
}

/** Also sets the content type, for a body that has to be serialized again. */
function bodyOf(
  { body, rawBody }: HttpRequest,
  parts: readonly FormPart[] | undefined,
  headers: Headers,
): Uint8Array | AsyncIterable<Uint8Array> | undefined {
  if (parts) {
    const boundary = randomUUID()
    headers.set('content-type', `multipart/form-data; boundary=${boundary}`)
    return multipart(parts, boundary)
  }
  if (rawBody) return rawBody.length > 0 ? rawBody : undefined
  // Only a request that was made with `new` has a body without its bytes.
  if (body === undefined || body instanceof Uint8Array) return body
  if (typeof body === 'string') return Buffer.from(body)
  headers.set('content-type', 'application/json')
  return Buffer.from(JSON.stringify(body))
}

/** Streams the uploads from their temporary files. `FormData` would also rewrite line breaks. */
async function* multipart(parts: readonly FormPart[], boundary: string): AsyncIterable<Uint8Array> {
  const quote = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`
  for (const [name, value] of parts) {
    const start = `--${boundary}\r\nContent-Disposition: form-data; name=${quote(name)}`
    if (typeof value === 'string') {
      yield Buffer.from(`${start}\r\n\r\n${value}\r\n`)
      continue
    }
    const { clientFilename, clientMediaType = 'application/octet-stream' } = value
    yield Buffer.from(
      `${start}; filename=${quote(clientFilename)}\r\nContent-Type: ${clientMediaType}\r\n\r\n`,
    )
    yield* createReadStream(value.path)
    yield Buffer.from('\r\n')
  }
  yield Buffer.from(`--${boundary}--\r\n`)
}
