import { createHash } from 'node:crypto'
import { stat, writeFile } from 'node:fs/promises'
import { dirname, join, resolve } from 'node:path'
import { Context } from '@tenonjs/context'
import { sanitizeError, type TenonError } from '@tenonjs/contracts'
import {
  assertShape,
  MAX_TIMER_MS,
  parseDuration,
  shape,
  type Duration,
  type Shape,
} from '@tenonjs/support'
import { withFileLock, type FileLock } from '@tenonjs/support/component'
import { contended } from '../async.js'
import type { CacheStore, StoreEntry } from '../cache-store.js'
import {
  formatFile,
  listFolder,
  readHeader,
  readText,
  unlessMissing,
  type FileHeader,
} from './entry-file.js'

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
    return this.#change(key, (lock, path) => lock.write(path, formatFile(key, entry)))
  }

  delete(key: string): Promise<void> {
    return this.#change(key, (lock, path) => lock.remove(path))
  }

  clear(prefix: string): Promise<void> {
    return this.#removeWhere(({ key }) => key.startsWith(prefix))
  }

  swap(key: string, expected: string | undefined, next: StoreEntry | undefined): Promise<boolean> {
    return this.#change(key, async (lock, path) => {
      if ((await readText(path)) !== expected) return false
      await (next ? lock.write(path, formatFile(key, next)) : lock.remove(path))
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

  async #change<T>(key: string, work: (lock: FileLock, path: string) => Promise<T>): Promise<T> {
    const path = this.#path(key)
    const result = await lockFolder(dirname(path), (lock) => work(lock, path))
    this.#sweeper.start()
    return result
  }

  async #removeWhere(test: (header: FileHeader) => boolean, stop?: AbortSignal): Promise<void> {
    const shouldRemove = async (path: string): Promise<boolean> => {
      const header = await readHeader(path)
      return !header || test(header)
    }
    for (const shard of await listFolder(this.#root, SHARD)) {
      const folder = join(this.#root, shard)

      // Listed under the lock, because a listing may skip a file that is replaced meanwhile.
      for (const name of await lockFolder(folder, () => listFolder(folder, ENTRY))) {
        if (stop?.aborted) return
        const path = join(folder, name)
        if (!(await shouldRemove(path))) continue
        await lockFolder(folder, async (lock) => (await shouldRemove(path)) && lock.remove(path))
      }
    }
  }
}

async function lockFolder<T>(folder: string, work: (lock: FileLock) => Promise<T>): Promise<T> {
  try {
    return await withFileLock(join(folder, '.lock'), work)
  } catch (error) {
    throw (error as TenonError).code === 'TENON_FILE_LOCKED' ? contended() : error
  }
}

function isExpired({ expiresAt }: FileHeader): boolean {
  return expiresAt <= Date.now()
}

/** Runs a sweep now and then. A marker file shares the schedule among processes and restarts. */
class Sweeper {
  readonly #marker: string
  readonly #intervalMs: number
  readonly #sweep: (stop: AbortSignal) => Promise<void>
  readonly #stop = new AbortController()
  #timer: NodeJS.Timeout | undefined
  #running: Promise<void> | undefined

  constructor(marker: string, intervalMs: number, sweep: (stop: AbortSignal) => Promise<void>) {
    this.#marker = marker
    this.#intervalMs = Math.min(intervalMs, MAX_TIMER_MS)
    this.#sweep = sweep
  }

  start(): void {
    if (this.#timer || this.#stop.signal.aborted) return
    Context.detach(() => {
      this.#timer = setInterval(() => this.#tick(), this.#intervalMs).unref()
      this.#tick()
    })
  }

  async stop(): Promise<void> {
    this.#stop.abort()
    clearInterval(this.#timer)
    await this.#running
  }

  #tick(): void {
    this.#running ??= this.#sweepIfDue()
      .catch((error: Error) => process.emitWarning(sanitizeError(error)))
      .finally(() => (this.#running = undefined))
  }

  async #sweepIfDue(): Promise<void> {
    const last = await unlessMissing(stat(this.#marker))
    if (last && Math.abs(Date.now() - last.mtimeMs) < this.#intervalMs / 2) return
    await unlessMissing(writeFile(this.#marker, ''))
    if (last) await this.#sweep(this.#stop.signal)
  }
}
