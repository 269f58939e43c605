import { createHash } from 'node:crypto'
import { dirname, join, resolve } from 'node:path'
import { assertShape, parseDuration, shape, type Duration, type Shape } from '@tenonjs/support'
import type { CacheStore, StoreEntry } from '../cache-store.js'
import { formatFile, readHeader, readText, type FileHeader } from './entry-file.js'
import { FolderLock, type FolderWriter } from './folder-lock.js'
import { listFolder } from './missing-files.js'
import { Sweeper } from './sweeper.js'

export interface FileStoreOptions {
  /** The folder, which is made when first written to. */
  readonly path: string
  /** How often expired files are removed. Default `'10m'`. */
  readonly sweepInterval?: Duration | undefined
}

export const fileShapes: Readonly<Record<keyof FileStoreOptions, Shape>> = {
  path: shape.string(),
  sweepInterval: shape.positiveDuration(),
}

const SHARD = /^[\da-f]{2}$/
const ENTRY = /^[\da-f]{62}$/

/** Keeps each entry in a file named by its key's hash. Processes on one machine can share it. */
export class FileStore implements CacheStore {
  readonly scope = 'shared'
  readonly #root: string
  readonly #locks = new Map<string, FolderLock>()
  readonly #sweeper: Sweeper

  constructor(options: FileStoreOptions) {
    assertShape(shape.object(fileShapes, ['path']), options, 'file store options')
    this.#root = resolve(options.path)
    this.#sweeper = new Sweeper(
      join(this.#root, '.swept'),
      parseDuration(options.sweepInterval ?? '10m'),
      (stop) => this.#removeWhere(isExpired, stop),
    )
  }

  get(key: string): Promise<string | undefined> {
    return readText(this.#path(key))
  }

  set(key: string, entry: StoreEntry): Promise<void> {
    return this.#change(key, (writer, path) => writer.write(path, formatFile(key, entry)))
  }

  delete(key: string): Promise<void> {
    return this.#change(key, (writer, path) => writer.remove(path))
  }

  clear(prefix: string): Promise<void> {
    return this.#removeWhere(({ key }) => key.startsWith(prefix))
  }

  swap(key: string, expected: string | undefined, next: StoreEntry | undefined): Promise<boolean> {
    return this.#change(key, async (writer, path) => {
      if ((await readText(path)) !== expected) return false
      await (next ? writer.write(path, formatFile(key, next)) : writer.remove(path))
      return true
    })
  }

  /** Removes expired and damaged files now. */
  sweep(): Promise<void> {
    return this.#removeWhere(isExpired)
  }

  close(): Promise<void> {
    return this.#sweeper.stop()
  }

  #path(key: string): string {
    const hash = createHash('sha256').update(key).digest('hex')
    return join(this.#root, hash.slice(0, 2), hash.slice(2))
  }

  #lock(folder: string): FolderLock {
    if (!this.#locks.has(folder)) this.#locks.set(folder, new FolderLock(folder))
    return this.#locks.get(folder)!
  }

  async #change<T>(
    key: string,
    work: (writer: FolderWriter, path: string) => Promise<T>,
  ): Promise<T> {
    const path = this.#path(key)
    const result = await this.#lock(dirname(path)).run((writer) => work(writer, path))
    this.#sweeper.start()
    return result
  }

  async #removeWhere(test: (header: FileHeader) => boolean, stop?: AbortSignal): Promise<void> {
    const isDoomed = async (path: string): Promise<boolean> => {
      const header = await readHeader(path)
      return !header || test(header)
    }
    for (const shard of await listFolder(this.#root, SHARD)) {
      const folder = join(this.#root, shard)
      const lock = this.#lock(folder)
      // Listed under the lock, because a listing may skip a file that is replaced meanwhile.
      for (const name of await lock.run(() => listFolder(folder, ENTRY))) {
        if (stop?.aborted) return
        const path = join(folder, name)
        if (!(await isDoomed(path))) continue
        await lock.run(async (writer) => (await isDoomed(path)) && writer.remove(path))
      }
    }
  }
}

function isExpired({ expiresAt }: FileHeader): boolean {
  return expiresAt <= Date.now()
}
