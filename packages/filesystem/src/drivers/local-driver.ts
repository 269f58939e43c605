import { randomUUID } from 'node:crypto'
import * as fs from 'node:fs/promises'
import { dirname, join, resolve } from 'node:path'
import type { Readable } from 'node:stream'
import { compareBytes, storeFailed, type FileInfo, type FilesystemDriver } from '../driver.js'
import { RESERVED } from '../filesystem.js'

const ABANDONED_MS = 24 * 3_600_000

const codeOf = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code

function ignoreMissing(error: unknown): undefined {
  if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined
  throw failure(error)
}

/** Node's own error names the path. */
function failure(error: unknown): Error {
  const code = codeOf(error) ?? 'unknown'
  return storeFailed(
    code,
    /^(EISDIR|ENOTDIR|EEXIST|ENOTEMPTY)$/.test(code)
      ? 'A file and a folder cannot have one name.'
      : undefined,
  )
}

function rethrow(error: unknown): never {
  throw failure(error)
}

/** Keeps files under a folder. A write goes to a temporary file, which then takes the name. */
export class LocalDriver implements FilesystemDriver {
  readonly #root: string
  #swept: Promise<void> | undefined

  constructor(options: { readonly root: string }) {
    this.#root = resolve(options.root)
  }

  async write(path: string, source: AsyncIterable<Uint8Array>): Promise<void> {
    const folder = join(this.#root, RESERVED)
    const draft = join(folder, randomUUID())
    await fs.mkdir(folder, { recursive: true }).catch(rethrow)
    await (this.#swept ??= sweep(folder))
    const file = await fs.open(draft, 'wx').catch(rethrow)
    try {
      try {
        for await (const chunk of source) await file.appendFile(chunk).catch(rethrow)
        await file.sync().catch(rethrow)
      } finally {
        await file.close()
      }
      await this.#rename(draft, path)
    } finally {
      await fs.rm(draft, { force: true })
    }
  }

  async readStream(path: string): Promise<Readable | undefined> {
    if (!(await this.stat(path))) return undefined
    return (await fs.open(join(this.#root, path)).catch(ignoreMissing))?.createReadStream()
  }

  async stat(path: string): Promise<FileInfo | undefined> {
    const stats = await fs.stat(join(this.#root, path)).catch(ignoreMissing)
    return stats?.isFile() ? { path, size: stats.size, modifiedAt: stats.mtime } : undefined
  }

  async delete(path: string): Promise<void> {
    if (await this.stat(path)) await fs.unlink(join(this.#root, path)).catch(ignoreMissing)
  }

  async move(from: string, to: string): Promise<boolean> {
    if (!(await this.stat(from))) return false
    await this.#rename(join(this.#root, from), to)
    return true
  }

  async list(prefix: string, after: string, limit: number): Promise<FileInfo[]> {
    const files: FileInfo[] = []
    for await (const file of this.#walk(prefix, after)) if (files.push(file) === limit) break
    return files
  }

  async *#walk(folder: string, after: string): AsyncGenerator<FileInfo> {
    const entries =
      (await fs.readdir(join(this.#root, folder), { withFileTypes: true }).catch(ignoreMissing)) ??
      []
    // With its slash, a folder sorts where its files do.
    const paths = entries.map((entry) => folder + entry.name + (entry.isDirectory() ? '/' : ''))
    const isAhead = (path: string): boolean =>
      compareBytes(path, after) > 0 || (path.endsWith('/') && after.startsWith(path))
    for (const path of paths
      .filter((one) => one !== `${RESERVED}/` && isAhead(one))
      .toSorted(compareBytes)) {
      if (path.endsWith('/')) yield* this.#walk(path, after)
      else yield* [await this.stat(path)].filter((file) => file !== undefined)
    }
  }

  async #rename(from: string, path: string): Promise<void> {
    const target = join(this.#root, path)
    await fs.mkdir(dirname(target), { recursive: true }).catch(rethrow)
    await fs.rename(from, target).catch(rethrow)
  }
}

/** Removes what a killed process left half written. */
async function sweep(folder: string): Promise<void> {
  for (const name of await fs.readdir(folder).catch(() => [])) {
    const stats = await fs.stat(join(folder, name)).catch(() => {})
    if (stats && Date.now() - stats.mtimeMs > ABANDONED_MS)
      await fs.unlink(join(folder, name)).catch(() => {})
  }
}
