import { createReadStream } from 'node:fs'
import type { Readable } from 'node:stream'
import { traced } from '@tenonjs/context'
import { markAbstract, TenonError } from '@tenonjs/contracts'
import {
  assertShape,
  parseDuration,
  parseSize,
  shape,
  type Duration,
  type Size,
} from '@tenonjs/support'
import { contentTypeOf, encodePath, type FileInfo, type FilesystemDriver } from './driver.js'

/** Text, bytes, a Node or web stream, a `Blob`, or an `UploadedFile`. */
export type FileContent =
  | string
  | Uint8Array
  | AsyncIterable<Uint8Array | string>
  | Blob
  | { readonly path: string; isMoved(): boolean }

export interface FilePage {
  data: FileInfo[]
  meta: { nextCursor: string | null }
}

export interface TemporaryUrlOptions {
  /** From a second to 7 days. Default `'15m'`. */
  readonly expiresIn?: Duration
  /** Makes a browser save the file under this name. */
  readonly download?: string
}

export interface FilesystemOptions {
  /** Where anyone can fetch the files, such as a CDN's address. */
  readonly url?: string | undefined
  /** The most that `read` loads into memory. Default `'100mb'`. */
  readonly maxReadSize?: Size | undefined
  /** Makes a temporary URL for a driver that has none of its own. */
  readonly signUrl?: ((path: string, options: TemporaryUrlOptions) => Promise<string>) | undefined
}

const MAX_PATH_BYTES = 1024
const MAX_NAME_BYTES = 255
const MAX_URL_SECONDS = 7 * 24 * 3600
/** The local driver's folder for files that are being written. */
export const RESERVED = '.tenon-tmp'

const LIST = shape.object({
  limit: shape.integer({ min: 1, max: 1000 }),
  cursor: shape.union(shape.string(), shape.oneOf(null)),
})
const TEMPORARY_URL = shape.object({
  expiresIn: shape.positiveDuration(),
  download: shape.string(),
})

/** These answer a request with their status, since a path often comes from one. */
function refusal(status: number, code: `TENON_${string}`, summary: string): TenonError {
  return Object.assign(new TenonError(code, summary), { status, expose: true })
}

const notFound = (): TenonError => refusal(404, 'TENON_FILE_NOT_FOUND', 'There is no such file')

/** A path is kept exactly as given, or refused. Nothing is normalised. */
function checked(path: unknown): string {
  const names = typeof path === 'string' ? path.split('/') : ['']
  const problem =
    (names.some((name) => /^\.{0,2}$/.test(name)) &&
      'it must be names with single slashes between them, and no "." or ".."') ||
    (/[\\\p{Cc}\p{Surrogate}]/u.test(path as string) &&
      'it has a backslash or a control character') ||
    (Buffer.byteLength(path as string) > MAX_PATH_BYTES && `it is over ${MAX_PATH_BYTES} bytes`) ||
    (names.some((name) => Buffer.byteLength(name) > MAX_NAME_BYTES) &&
      `a name in it is over ${MAX_NAME_BYTES} bytes`) ||
    (names[0]!.toLowerCase() === RESERVED && `${RESERVED} is reserved`)
  if (problem)
    throw refusal(400, 'TENON_INVALID_FILE_PATH', `The path of a file is not valid: ${problem}`)
  return path as string
}

async function* chunksOf(content: FileContent): AsyncGenerator<Uint8Array> {
  if (typeof content === 'string' || content instanceof Uint8Array)
    return yield Buffer.from(content)
  const source =
    content instanceof Blob
      ? content.stream()
      : 'isMoved' in content
        ? createReadStream(content.path)
        : content
  for await (const chunk of source as AsyncIterable<Uint8Array | string>)
    yield typeof chunk === 'string' ? Buffer.from(chunk) : chunk
}

const CONTENT = shape.custom(
  'text, bytes, a stream, a Blob or an uploaded file',
  (value) =>
    typeof value === 'string' ||
    value instanceof Uint8Array ||
    value instanceof Blob ||
    [Symbol.asyncIterator, 'isMoved'].some((key) => key in Object(value)),
)

export function attachment(name: string): string {
  return `attachment; filename*=UTF-8''${encodePath(
    Buffer.from(name)
      .toString()
      .replaceAll(/[\p{Cc}/\\]/gu, '_'),
  )}`
}

/** One disk. Injected, it is the app's default disk. */
export class Filesystem {
  readonly #driver: FilesystemDriver
  readonly #options: FilesystemOptions

  constructor(driver: FilesystemDriver, options: FilesystemOptions = {}) {
    assertShape(
      shape.methods('write', 'readStream', 'stat', 'delete', 'list'),
      driver,
      'filesystem driver',
    )
    this.#driver = driver
    this.#options = options
  }

  /** Creates or replaces a file, whole or not at all. Its media type follows from its name. */
  async write(path: string, content: FileContent): Promise<void> {
    assertShape(CONTENT, content ?? null, 'content of a file')
    // A stream that breaks before the driver reads it would end the process. Its error still comes out below.
    const stream = content as Partial<Readable>
    stream.on?.('error', () => {})
    try {
      await this.#traced('write', () =>
        this.#driver.write(checked(path), chunksOf(content), contentTypeOf(path)),
      )
    } catch (error) {
      stream.destroy?.()
      throw error
    }
  }

  /** @throws 404 There is no such file. */
  async read(path: string): Promise<Buffer> {
    const limit = parseSize(this.#options.maxReadSize ?? '100mb')
    const chunks: Buffer[] = []
    let size = 0
    for await (const chunk of (await this.readStream(path)) as AsyncIterable<Buffer>) {
      size += chunk.length
      if (size > limit)
        throw new TenonError('TENON_FILESYSTEM_FAILED', `a file is over ${limit} bytes`, {
          hint: 'Use readStream(), or raise maxReadSize.',
        })
      chunks.push(chunk)
    }
    return Buffer.concat(chunks)
  }

  /**
   * Read it to its end, or destroy it.
   * @throws 404 There is no such file.
   */
  async readStream(path: string): Promise<Readable> {
    const stream = await this.#traced('read', () => this.#driver.readStream(checked(path)))
    if (!stream) throw notFound()
    return stream
  }

  async exists(path: string): Promise<boolean> {
    return (await this.#traced('stat', () => this.#driver.stat(checked(path)))) !== undefined
  }

  /** @throws 404 There is no such file. */
  async stat(path: string): Promise<FileInfo & { contentType: string }> {
    const info = await this.#traced('stat', () => this.#driver.stat(checked(path)))
    if (!info) throw notFound()
    return { ...info, contentType: contentTypeOf(path) }
  }

  /** A file that is not there is no error. */
  async delete(path: string): Promise<void> {
    await this.#traced('delete', () => this.#driver.delete(checked(path)))
  }

  /** Replaces any file at `to`. */
  async copy(from: string, to: string): Promise<void> {
    if (checked(from) === checked(to)) await this.stat(from)
    else if (!this.#driver.copy) await this.write(to, await this.readStream(from))
    else if (!(await this.#traced('copy', () => this.#driver.copy!(from, to)))) throw notFound()
  }

  async move(from: string, to: string): Promise<void> {
    if (checked(from) === checked(to)) await this.stat(from)
    else if (!this.#driver.move) await this.copy(from, to).then(() => this.delete(from))
    else if (!(await this.#traced('move', () => this.#driver.move!(from, to)))) throw notFound()
  }

  /** One page of the files in a folder and below it, in the order of their paths. */
  async list(
    folder = '',
    options: { readonly limit?: number; readonly cursor?: string | null | undefined } = {},
  ): Promise<FilePage> {
    assertShape(LIST, options, 'list() options')
    const { limit = 1000, cursor } = options
    const prefix = folder === '' ? '' : `${checked(folder.replace(/\/$/, ''))}/`
    const after = Buffer.from(cursor ?? '', 'base64url').toString()
    const files = await this.#traced('list', () => this.#driver.list(prefix, after, limit + 1))
    const data = files.slice(0, limit)
    return {
      data,
      meta: {
        nextCursor:
          files.length > limit ? Buffer.from(data.at(-1)!.path).toString('base64url') : null,
      },
    }
  }

  /** The lasting address of a file that anyone may fetch. */
  url(path: string): string {
    const { url } = this.#options
    if (url !== undefined) return `${url.replace(/\/$/, '')}/${encodePath(checked(path))}`
    if (this.#driver.url) return this.#driver.url(checked(path))
    throw new TenonError('TENON_INVALID_OPTIONS', 'this disk has no public address', {
      hint: 'Use temporaryUrl(), or give the disk `public: true` or a `url`.',
    })
  }

  /** An address that works for a time, with no sign-in. */
  async temporaryUrl(path: string, options: TemporaryUrlOptions = {}): Promise<string> {
    assertShape(TEMPORARY_URL, options, 'temporaryUrl() options')
    const { expiresIn = '15m', download } = options
    const seconds = Math.ceil(parseDuration(expiresIn) / 1000)
    if (seconds > MAX_URL_SECONDS)
      throw new TenonError('TENON_INVALID_OPTIONS', 'a temporary URL lasts 7 days at most')
    if (this.#driver.temporaryUrl)
      return this.#driver.temporaryUrl(checked(path), seconds, download && attachment(download))
    if (this.#options.signUrl) return this.#options.signUrl(checked(path), { expiresIn, download })
    throw new TenonError(
      'TENON_PACKAGE_MISSING',
      'a temporary URL of this disk needs an app that serves it',
      { hint: 'Run `tenon add crypto http-server`.' },
    )
  }

  #traced<T>(name: string, work: () => Promise<T>): Promise<T> {
    return traced({ kind: 'file', name }, work)
  }
}

markAbstract(Filesystem)
