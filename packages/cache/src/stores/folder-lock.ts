import { randomUUID } from 'node:crypto'
import { access, mkdir, rename, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { backOff } from '../backoff.js'
import { untilUncontended } from '../contention.js'
import { listFolder, unlessMissing } from './missing-files.js'

/** The changes that a lock's holder can make. Each fails if the lock was taken away. */
export interface FolderWriter {
  write(path: string, content: string): Promise<void>
  remove(path: string): Promise<void>
}

const ABANDONED_AFTER_MS = 3000
const TICKET = /^\d+-\d+-/

/**
 * Excludes other writers of a folder, in any process. Each writer makes a ticket folder, and holds
 * the lock once its ticket is the only one. Every change is a rename through that ticket, so a
 * holder that stalled and had its ticket removed can change nothing, and starts again.
 */
export class FolderLock {
  readonly #tickets: string
  #queue: Promise<unknown> = Promise.resolve()

  constructor(folder: string) {
    this.#tickets = join(folder, '.lock')
  }

  run<T>(work: (writer: FolderWriter) => Promise<T>): Promise<T> {
    const turn = this.#queue.then(async () => {
      const since = Date.now()
      return (await untilUncontended(this.#tickets, () => this.#attempt(since, work))).result
    })
    this.#queue = turn.catch(() => {})
    return turn
  }

  async #attempt<T>(
    since: number,
    work: (writer: FolderWriter) => Promise<T>,
  ): Promise<{ result: T } | undefined> {
    const name = `${since}-${Date.now()}-${randomUUID()}`
    const ticket = join(this.#tickets, name)
    await mkdir(ticket, { recursive: true })
    try {
      if (!(await this.#awaitTurn(name))) return undefined
      return await unlessMissing(work(writerThrough(ticket)).then((result) => ({ result })))
    } finally {
      await discard(ticket)
    }
  }

  /** The writer that has waited longest keeps its ticket in; the others step back and retry. */
  async #awaitTurn(mine: string): Promise<boolean> {
    for (;;) {
      const names = await listFolder(this.#tickets, TICKET)
      if (!names.includes(mine)) return false
      if (names.length === 1) return true
      const abandoned = names.filter(isAbandoned)
      for (const name of abandoned) await discard(join(this.#tickets, name))
      if (names.some((name) => name < mine && !abandoned.includes(name))) return false
      await backOff(1)
    }
  }
}

function isAbandoned(ticket: string): boolean {
  return Math.abs(Date.now() - Number(ticket.split('-')[1])) > ABANDONED_AFTER_MS
}

function discard(ticket: string): Promise<void> {
  return rm(ticket, { recursive: true, force: true, maxRetries: 3, retryDelay: 5 })
}

function writerThrough(ticket: string): FolderWriter {
  const staged = join(ticket, 'entry')
  return {
    async write(path, content) {
      await writeFile(staged, content)
      await rename(staged, path)
    },
    async remove(path) {
      await unlessMissing(rename(path, staged))
      // The rename fails alike for a missing file and for a lost ticket.
      await access(ticket)
    },
  }
}
