import type { Readable } from 'node:stream'
import { unsupported } from '../http-error.js'
import type { FormPart, RequestHeaders } from '../request-options.js'
import { charsetOf, decodeBody } from './charset.js'
import type { Fields } from './fields.js'
import { parseJson } from './json.js'
import { limitExceeded, resolveLimits, type InputLimits, type Limits } from './limits.js'
import { pipeBody } from './pipe-body.js'
import { parseForm } from './url-encoded.js'

/** A body, as the options of `new HttpRequest()` take it. */
export interface ParsedBody {
  readonly body?: unknown
  readonly rawBody?: Buffer
  readonly files?: Fields
  /** A multipart body's fields and files, in the order that they were sent. */
  readonly parts?: readonly FormPart[]
  /** Present after a multipart body. It removes the uploads that were not moved. */
  readonly cleanUp?: () => Promise<void>
}

const VALID_TYPE = /^$|^\s*[\w!#$%&'*+.^`|~-]+\/[\w!#$%&'*+.^`|~-]+\s*(?:;|$)/
const JSON_TYPE = /^\s*(?:application\/json|[^;]+\+json)\s*(?:;|$)/i
const FORM_TYPE = /^\s*application\/x-www-form-urlencoded\s*(?:;|$)/i
const MULTIPART_TYPE = /^\s*multipart\/form-data\s*(?:;|$)/i
const TEXT_TYPE = /^\s*(?:text\/|(?:application\/xml|[^;]+\+xml)\s*(?:;|$))/i

/**
 * Reads a body by its content type, within limits, for use with `node:http`.
 * @param headers By lower-case name.
 * @throws HttpError with status 400, 408, 413 or 415. No temporary file is left then.
 */
export function readBody(
  source: Readable,
  headers: RequestHeaders,
  inputLimits?: InputLimits,
): Promise<ParsedBody> {
  const limits = resolveLimits(inputLimits)
  const type = String(headers['content-type'] ?? '')
  const encoding = headers['content-encoding']?.toString()
  const length = Number(headers['content-length'])
  if (length === 0) return Promise.resolve({ rawBody: Buffer.alloc(0) })
  if (MULTIPART_TYPE.test(type)) {
    return import('./multipart.js').then(({ MultipartReader }) =>
      new MultipartReader(limits).read(source, type, encoding, length),
    )
  }
  return new Promise((resolve, reject) => {
    if (!VALID_TYPE.test(type)) throw unsupported('The Content-Type is not a valid media type')
    if (length > limits.body) throw limitExceeded('body', limits)
    const chunks: Buffer[] = []
    let size = 0
    pipeBody(source, encoding, limits, {
      write(chunk) {
        size += chunk.length
        if (size > limits.body) throw limitExceeded('body', limits)
        chunks.push(chunk)
      },
      end() {
        const rawBody = chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks, size)
        try {
          resolve({ body: size === 0 ? undefined : parse(rawBody, type, limits), rawBody })
        } catch (error) {
          reject(error)
        }
      },
      fail: reject,
    })
  })
}

function parse(bytes: Buffer, type: string, limits: Limits): unknown {
  const charset = charsetOf(type)
  if (JSON_TYPE.test(type)) return parseJson(bytes, charset, limits)
  if (FORM_TYPE.test(type)) return parseForm(bytes, charset, limits)
  return TEXT_TYPE.test(type) ? decodeBody(bytes, charset) : bytes
}
