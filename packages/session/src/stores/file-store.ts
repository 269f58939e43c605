import { open, opendir, stat } from 'node:fs/promises'
import { basename, join, resolve } from 'node:path'
import { assertShape, shape } from '@tenonjs/support'
import { withFileLock, type FileLock } from '@tenonjs/support/component'
import { invalidArgument } from '../data/values.js'
import { isId } from '../random.js'
import { rethrowSafely } from './store-error.js'
import { renewalInterval, type SessionStore } from './session-store.js'

export interface FileSessionStoreOptions {
  /** The folder, which is made at the first write. The processes of one machine can share it. */
  readonly path: string
}

const LOCK = '.lock'

/** Keeps each session in an owner-only file, whose modification time is when it expires. */
export class FileSessionStore implements SessionStore {
  readonly #directory: string

  constructor(options: FileSessionStoreOptions) {
    assertShape(shape.object({ path: shape.string() }, ['path']), options, 'file store options')
    this.#directory = resolve(options.path)
  }

  async read(id: string, ttlMs: number): Promise<string | undefined> {
    return await readLive(this.#file(id), ttlMs).catch(rethrowSafely)
  }

  async swap(
    id: string,
    expected: string | undefined,
    next: string | undefined,
    ttlMs: number,
  ): Promise<boolean> {
    const file = this.#file(id)
    return await withLock(file, async (lock) => {
      if ((await readLive(file)) !== expected) return false
      const modifiedAt = new Date(Date.now() + ttlMs)
      if (next !== undefined) await lock.write(file, next, { mode: 0o600, modifiedAt })
      else if (expected !== undefined) await lock.remove(file)
      return true
    })
  }

  async sweep(): Promise<number> {
    let count = 0
    for await (const { name } of (await unlessMissing(opendir(this.#directory))) ?? []) {
      const id = basename(name, LOCK)
      if (!isId(id)) continue
      // Taking a lock clears it if its holder has died.
      if (name !== id) await withLock(this.#file(id), async () => {})
      else if (await removeExpired(this.#file(id)).catch(rethrowSafely)) count++
    }
    return count
  }

  #file(id: string): string {
    if (isId(id)) return join(this.#directory, id)
    throw invalidArgument('a session id', '40 lower-case hexadecimal digits', id)
  }
}

async function readLive(file: string, ttlMs?: number): Promise<string | undefined> {
  const handle = await unlessMissing(open(file))
  if (!handle) return undefined
  try {
    const left = (await handle.stat()).mtimeMs - Date.now()
    if (left <= 0) return undefined
    if (ttlMs !== undefined && Math.abs(ttlMs - left) > renewalInterval(ttlMs)) {
      await handle.utimes(new Date(), new Date(Date.now() + ttlMs))
    }
    return await handle.readFile('utf8')
  } finally {
    await handle.close()
  }
}

async function removeExpired(file: string): Promise<boolean> {
  const isExpired = async (): Promise<boolean> =>
    ((await unlessMissing(stat(file)))?.mtimeMs ?? Infinity) <= Date.now()
  if (!(await isExpired())) return false
  return await withLock(file, async (lock) => {
    if (!(await isExpired())) return false
    await lock.remove(file)
    return true
  })
}

function withLock<T>(file: string, work: (lock: FileLock) => Promise<T>): Promise<T> {
  return withFileLock(file + LOCK, work, { mode: 0o700 }).catch(rethrowSafely)
}

function unlessMissing<T>(work: Promise<T>): Promise<T | undefined> {
  return work.catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw error
    return undefined
  })
}
