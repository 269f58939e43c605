import { open, opendir, rename, stat, utimes, writeFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { assertShape, shape } from '@tenonjs/support'
import { invalidArgument } from '../data/values.js'
import { isId } from '../random.js'
import { unlessMissing } from './file-errors.js'
import { breakIfStale, withLock } from './file-lock.js'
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
    return await readLive(this.#file(id), ttlMs)
  }

  async swap(
    id: string,
    expected: string | undefined,
    next: string | undefined,
    ttlMs: number,
  ): Promise<boolean> {
    const file = this.#file(id)
    return await withLock(file + LOCK, async (claim) => {
      if ((await readLive(file)) !== expected) return false
      if (next !== undefined) await replace(file, claim, next, ttlMs)
      else if (expected !== undefined) await remove(file, claim)
      return true
    })
  }

  async sweep(): Promise<number> {
    let count = 0
    for await (const { name } of (await unlessMissing(opendir(this.#directory))) ?? []) {
      const path = join(this.#directory, name)
      if (name.endsWith(LOCK) && isId(name.slice(0, -LOCK.length))) await breakIfStale(path)
      else if (isId(name) && (await removeExpired(path))) count++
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

async function replace(file: string, claim: string, payload: string, ttlMs: number): Promise<void> {
  const next = join(claim, 'next')
  await writeFile(next, payload, { mode: 0o600 })
  await utimes(next, new Date(), new Date(Date.now() + ttlMs))
  await rename(next, file)
}

const remove = (file: string, claim: string): Promise<void> => rename(file, join(claim, 'removed'))

async function removeExpired(file: string): Promise<boolean> {
  const isExpired = async (): Promise<boolean> =>
    ((await unlessMissing(stat(file)))?.mtimeMs ?? Infinity) <= Date.now()
  if (!(await isExpired())) return false
  return await withLock(file + LOCK, async (claim) => {
    if (!(await isExpired())) return false
    await remove(file, claim)
    return true
  })
}
