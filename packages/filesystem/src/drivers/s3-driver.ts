import { Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import { assertShape, parseDuration, shape, type Duration, type Shape } from '@tenonjs/support'
import {
  contentTypeOf,
  encodePath,
  storeFailed,
  type FileInfo,
  type FilesystemDriver,
} from '../driver.js'

export interface S3Options {
  readonly bucket?: string | undefined
  /** Default `'us-east-1'`. */
  readonly region?: string | undefined
  /** For a store other than AWS. The bucket then goes in the path. */
  readonly endpoint?: string | undefined
  readonly accessKeyId?: string | undefined
  readonly secretAccessKey?: string | undefined
  readonly sessionToken?: string | undefined
  /** For each request, until its answer begins. Default `'60s'`. */
  readonly timeout?: Duration | undefined
}

export const S3_KEYS: Readonly<Record<keyof S3Options, Shape>> = {
  bucket: shape.custom(
    "a bucket's name",
    (name) => typeof name === 'string' && /^\w[\w.-]{1,254}$/.test(name),
  ),
  region: shape.custom('a region', (name) => typeof name === 'string' && /^[\w-]+$/.test(name)),
  endpoint: shape.custom(
    'an http or https URL',
    (url) => typeof url === 'string' && /^https?:\/\//.test(url) && URL.canParse(url),
  ),
  accessKeyId: shape.string(),
  secretAccessKey: shape.string(),
  sessionToken: shape.string(),
  timeout: shape.positiveDuration(),
}

interface Call {
  readonly query?: Readonly<Record<string, string>>
  readonly headers?: Readonly<Record<string, string>>
  readonly body?: Buffer | string
}

/** With S3's 10,000 parts, a file can have 80 GB. */
const PART_BYTES = 8 * 1024 * 1024
const MAX_PARTS = 10_000
const ATTEMPTS = 3

const tagOf = (xml: string, name: string): string | undefined =>
  new RegExp(`<${name}>([^<]*)</${name}>`).exec(xml)?.[1]

/** Gives full parts, and last whatever is left, which may be empty. */
async function* partsOf(source: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  let part = Buffer.allocUnsafe(0)
  let filled = 0
  for await (const chunk of source) {
    for (let offset = 0; offset < chunk.length;) {
      const length = Math.min(chunk.length - offset, PART_BYTES - filled)
      // It grows, so that a small file does not take a whole part's memory.
      if (filled + length > part.length)
        part = Buffer.concat([part], Math.min(PART_BYTES, 2 * (filled + length)))
      part.set(chunk.subarray(offset, (offset += length)), filled)
      if ((filled += length) < PART_BYTES) continue
      yield part
      filled = 0
    }
  }
  yield part.subarray(0, filled)
}

/** Keeps files in a bucket of S3, or of a store with the same API. */
export class S3Driver implements FilesystemDriver {
  readonly #options: S3Options
  readonly #base: string

  constructor(options: S3Options) {
    assertShape(
      shape.object(S3_KEYS, ['bucket', 'accessKeyId', 'secretAccessKey']),
      options,
      'settings of an S3 disk',
    )
    const { bucket, endpoint, region = 'us-east-1' } = options
    this.#options = { ...options, region }
    // A dot in a bucket's name would not fit AWS's certificate as a host.
    const aws = bucket!.includes('.')
      ? `https://s3.${region}.amazonaws.com/${bucket}`
      : `https://${bucket}.s3.${region}.amazonaws.com`
    this.#base = endpoint ? `${endpoint.replace(/\/$/, '')}/${bucket}` : aws
  }

  async write(path: string, source: AsyncIterable<Uint8Array>, contentType: string): Promise<void> {
    const headers = { 'content-type': contentType }
    const parts: string[] = []
    let uploadId: string | undefined
    try {
      for await (const body of partsOf(source)) {
        if (!uploadId && body.length < PART_BYTES) {
          await this.#text('PUT', path, { headers, body })
          return
        }
        if (body.length === 0) break
        if (parts.length === MAX_PARTS) throw storeFailed('a file is over 80 GB')
        uploadId ??= tagOf(
          await this.#text('POST', path, { headers, query: { uploads: '' } }),
          'UploadId',
        )!
        const partNumber = String(parts.length + 1)
        const response = await this.#require('PUT', path, { query: { partNumber, uploadId }, body })
        await response.body?.cancel()
        parts.push(
          `<Part><PartNumber>${partNumber}</PartNumber><ETag>${response.headers.get('etag')}</ETag></Part>`,
        )
      }
      await this.#text('POST', path, {
        query: { uploadId: uploadId! },
        body: `<CompleteMultipartUpload>${parts.join('')}</CompleteMultipartUpload>`,
      })
    } catch (error) {
      if (uploadId) await this.#text('DELETE', path, { query: { uploadId } }).catch(() => {})
      throw error
    }
  }

  async readStream(path: string): Promise<Readable | undefined> {
    const response = await this.#send('GET', path)
    return response && (response.body ? Readable.fromWeb(response.body) : Readable.from([]))
  }

  async stat(path: string): Promise<FileInfo | undefined> {
    const headers = (await this.#send('HEAD', path))?.headers
    return (
      headers && {
        path,
        size: Number(headers.get('content-length')),
        modifiedAt: new Date(headers.get('last-modified')!),
      }
    )
  }

  async delete(path: string): Promise<void> {
    await (await this.#send('DELETE', path))?.body?.cancel()
  }

  async copy(from: string, to: string): Promise<boolean> {
    const source = `/${this.#options.bucket}/${encodePath(from)}`
    const headers = {
      'x-amz-copy-source': source,
      'x-amz-metadata-directive': 'REPLACE',
      'content-type': contentTypeOf(to),
    }
    const response = await this.#send('PUT', to, { headers })
    if (response) assertNoError(await response.text())
    return response !== undefined
  }

  async list(prefix: string, after: string, limit: number): Promise<FileInfo[]> {
    const files: FileInfo[] = []
    for (let last = after, more = true; more && files.length < limit;) {
      const query = {
        'list-type': '2',
        'encoding-type': 'url',
        prefix,
        'max-keys': String(Math.min(limit - files.length, 1000)),
        ...(last && { 'start-after': last }),
      }
      const xml = await this.#text('GET', '', { query })
      const entries = xml.match(/<Contents>.*?<\/Contents>/gs) ?? []
      for (const entry of entries) {
        // An apostrophe is the one character that XML escapes and a URL need not.
        last = decodeURIComponent(
          tagOf(entry, 'Key')!
            .replaceAll(/&(apos|#39|#x27);/g, "'")
            .replaceAll('+', ' '),
        )
        // Consoles make an empty object for a folder.
        if (!last.endsWith('/'))
          files.push({
            path: last,
            size: Number(tagOf(entry, 'Size')),
            modifiedAt: new Date(tagOf(entry, 'LastModified')!),
          })
      }
      more = entries.length > 0 && tagOf(xml, 'IsTruncated') === 'true'
    }
    return files
  }

  url(path: string): string {
    return `${this.#base}/${encodePath(path)}`
  }

  async temporaryUrl(
    path: string,
    seconds: number,
    disposition: string | undefined,
  ): Promise<string> {
    const query = {
      'X-Amz-Expires': String(seconds),
      ...(disposition && { 'response-content-disposition': disposition }),
    }
    return (await this.#sign('GET', path, { query }, true)).url
  }

  async #sign(
    method: string,
    path: string,
    { query = {}, headers }: Call,
    signQuery = false,
  ): Promise<{ url: string; headers: Headers }> {
    const { AwsV4Signer } = await import('aws4fetch')
    const { accessKeyId = '', secretAccessKey = '', sessionToken, region } = this.#options
    const url = `${this.url(path)}?${new URLSearchParams(query).toString()}`
    const signed = await new AwsV4Signer({
      method,
      url,
      headers,
      accessKeyId,
      secretAccessKey,
      sessionToken,
      region,
      service: 's3',
      signQuery,
    }).sign()
    // In a query, some stores take a plus for itself and not for a space.
    return { url: signed.url.href.replaceAll('+', '%20'), headers: signed.headers }
  }

  /** @returns `undefined` if the file is not there. */
  async #send(method: string, path: string, call: Call = {}): Promise<Response | undefined> {
    const timeout = this.#options.timeout ?? '60s'
    for (let attempt = 1; ; attempt++) {
      const { url, headers } = await this.#sign(method, path, call)
      const controller = new AbortController()
      const timer = setTimeout(() => controller.abort(), parseDuration(timeout))
      let reason: string
      try {
        headers.set('accept-encoding', 'identity')
        const response = await fetch(url, {
          method,
          headers,
          body: call.body,
          signal: controller.signal,
          redirect: 'manual',
        })
        if (response.ok) return response
        const code = tagOf(await response.text(), 'Code') ?? ''
        if (response.status === 404 && (code === 'NoSuchKey' || method === 'HEAD')) return undefined
        reason = `S3 answered ${response.status} ${code}`.trim()
        if (response.status < 500) attempt = ATTEMPTS
      } catch (error) {
        const { code = 'the connection broke' } = Object((error as Error).cause) as {
          code?: string
        }
        reason = controller.signal.aborted ? `S3 did not answer within ${timeout}` : code
      } finally {
        clearTimeout(timer)
      }
      if (attempt >= ATTEMPTS)
        throw storeFailed(reason, "Check the disk's bucket, region, endpoint and keys.")
      await sleep(100 * attempt ** 2)
    }
  }

  async #require(method: string, path: string, call: Call): Promise<Response> {
    const response = await this.#send(method, path, call)
    if (!response) throw storeFailed('S3 answered 404')
    return response
  }

  async #text(method: string, path: string, call: Call): Promise<string> {
    return assertNoError(await (await this.#require(method, path, call)).text())
  }
}

/** A long operation answers 200 at once, and may report its failure in the body. */
function assertNoError(xml: string): string {
  if (xml.includes('<Error>')) throw storeFailed(`S3 answered ${tagOf(xml, 'Code')}`)
  return xml
}
