import type { Readable } from 'node:stream'
import { Dicer } from '@fastify/busboy'
import { fileTypeFromFile } from 'file-type'
import { UploadedFile } from '../uploaded-file.js'
import { pipeBody } from './pipe-body.js'
import { decodeBody } from './charset.js'
import { nestFields, type Fields } from './fields.js'
import { malformed } from '../http-error.js'
import { limitExceeded, type Limits } from './limits.js'
import { parametersOf, readPartHeaders, type PartHeaders } from './part-headers.js'
import { TempFiles } from './temp-files.js'

interface Part extends PartHeaders {
  readonly id: number
  readonly text: Buffer[]
  size: number
}

interface Multipart {
  readonly body: Fields
  readonly files: Fields
  readonly cleanUp: () => Promise<void>
}

/** Room for each part's boundary and headers, on top of the limits for content. */
const FRAMING_BYTES = 512

// Uses only Dicer, busboy's boundary parser: busboy itself truncates and skips fields silently.
export class MultipartReader {
  readonly #limits: Limits
  readonly #parts: Part[] = []
  readonly #used = { body: 0, uploads: 0, fields: 0 }
  readonly #tempFiles = new TempFiles((error) => this.#stop(error))
  #stop: (error: unknown) => void = () => {}

  constructor(limits: Limits) {
    this.#limits = limits
  }

  async read(source: Readable, type: string, encoding: string | undefined): Promise<Multipart> {
    const cleanUp = (): Promise<void> => this.#tempFiles.remove()
    try {
      await this.#receive(source, type, encoding)
      return { body: this.#fields(), files: await this.#files(), cleanUp }
    } catch (error) {
      await cleanUp()
      throw error
    }
  }

  #receive(source: Readable, type: string, encoding: string | undefined): Promise<void> {
    const limits = this.#limits
    const boundary = parametersOf(type).get('boundary')
    if (!boundary || boundary.length > 200) throw malformed('The multipart boundary is not valid')
    const parser = new Dicer({ boundary })
    let bytesLeft = limits.body + limits.uploads + limits.fields * FRAMING_BYTES
    return new Promise((resolve, reject) => {
      // The source, the parser and each part end in no fixed order.
      let open = 2
      const ended = (): void => {
        if (--open === 0) void this.#tempFiles.finish().then((ok) => ok && resolve())
      }
      parser.once('finish', ended)
      parser.on('error', (cause) => this.#stop(malformed('The multipart body is broken', cause)))
      parser.on('part', (stream: Readable) => {
        open++
        this.#readPart(stream)
        stream.on('end', ended)
      })
      this.#stop = pipeBody(source, encoding, limits, {
        write: (chunk, stream) => {
          bytesLeft -= chunk.length
          if (bytesLeft < 0) throw limitExceeded('uploads', limits)
          if (parser.writable) parser.write(chunk)
          stream.pause()
          void this.#tempFiles.written().then(() => stream.resume())
        },
        end() {
          if (parser.writable) parser.end()
          ended()
        },
        fail: reject,
      })
    })
  }

  #readPart(stream: Readable): void {
    let part: Part | undefined
    const guarded =
      <T>(step: (value: T) => void) =>
      (value: T): void => {
        try {
          step(value)
        } catch (error) {
          this.#stop(error)
        }
      }
    const onHeader = (headers: Record<string, string[]>): void => {
      this.#count('fields', 1)
      part = { ...readPartHeaders(headers), id: this.#parts.length, text: [], size: 0 }
      this.#count('body', part.name.length)
      this.#parts.push(part)
      if (part.filename) this.#tempFiles.append(part.id, Buffer.alloc(0))
    }
    const onData = (chunk: Buffer): void => {
      if (!part) return
      part.size += chunk.length
      this.#count(part.filename === undefined ? 'body' : 'uploads', chunk.length)
      if (part.filename === undefined) part.text.push(chunk)
      else this.#tempFiles.append(part.id, chunk)
    }
    const broken = (cause?: unknown): void =>
      this.#stop(malformed('A part of the multipart body is incomplete', cause))
    stream.on('header', guarded(onHeader)).on('data', guarded(onData)).on('error', broken)
    stream.on('end', () => part ?? broken())
  }

  #count(limit: 'body' | 'uploads' | 'fields', amount: number): void {
    this.#used[limit] += amount
    if (this.#used[limit] > this.#limits[limit]) throw limitExceeded(limit, this.#limits)
  }

  #fields(): Fields {
    const entries = this.#parts
      .filter((part) => part.filename === undefined)
      .map(({ name, text, charset }) => [name, decodeBody(Buffer.concat(text), charset)] as const)
    return nestFields(entries, this.#limits)
  }

  async #files(): Promise<Fields> {
    const entries: [string, UploadedFile][] = []
    for (const { id, name, filename, mediaType, size } of this.#parts) {
      // A file input that was left empty arrives as a part with no filename and no content.
      if (filename === undefined || (filename === '' && size === 0)) continue
      const path = this.#tempFiles.pathOf(id)
      const detected = await fileTypeFromFile(path).catch(() => undefined)
      const client = { clientFilename: filename, clientMediaType: mediaType }
      const content = { extension: detected?.ext, mediaType: detected?.mime }
      entries.push([name, new UploadedFile({ path, size, ...client, ...content })])
    }
    return nestFields(entries, this.#limits)
  }
}
