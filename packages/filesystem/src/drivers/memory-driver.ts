import { Readable } from 'node:stream'
import { parseSize, type Size } from '@tenonjs/support'
import { compareBytes, storeFailed, type FileInfo, type FilesystemDriver } from '../driver.js'

/** Keeps files in this process, for tests. */
export class MemoryDriver implements FilesystemDriver {
  readonly #files = new Map<string, FileInfo & { bytes: Buffer }>()
  readonly #maxBytes: number
  #bytes = 0

  /** @param options `maxSize` is for all files together. Default `'256mb'`. */
  constructor(options: { readonly maxSize?: Size | undefined } = {}) {
    this.#maxBytes = parseSize(options.maxSize ?? '256mb')
  }

  async write(path: string, source: AsyncIterable<Uint8Array>): Promise<void> {
    const chunks: Buffer[] = []
    let size = 0
    for await (const chunk of source) {
      size += chunk.length
      if (this.#bytes + size > this.#maxBytes)
        throw storeFailed(`it holds ${this.#maxBytes} bytes at most`, "Raise the disk's maxSize.")
      chunks.push(Buffer.from(chunk))
    }
    this.#bytes += size - (this.#files.get(path)?.size ?? 0)
    this.#files.set(path, { path, size, modifiedAt: new Date(), bytes: Buffer.concat(chunks) })
  }

  async readStream(path: string): Promise<Readable | undefined> {
    const file = this.#files.get(path)
    return file && Readable.from([Buffer.from(file.bytes)], { objectMode: false })
  }

  async stat(path: string): Promise<FileInfo | undefined> {
    const file = this.#files.get(path)
    return file && { path, size: file.size, modifiedAt: new Date(file.modifiedAt) }
  }

  async delete(path: string): Promise<void> {
    this.#bytes -= this.#files.get(path)?.size ?? 0
    this.#files.delete(path)
  }

  async list(prefix: string, after: string, limit: number): Promise<FileInfo[]> {
    const paths = [...this.#files.keys()].filter(
      (path) => path.startsWith(prefix) && compareBytes(path, after) > 0,
    )
    return Promise.all(
      paths
        .toSorted(compareBytes)
        .slice(0, limit)
        .map(async (path) => (await this.stat(path))!),
    )
  }
}
