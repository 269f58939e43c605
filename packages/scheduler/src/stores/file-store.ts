import { mkdir, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { withFileLock } from '@tenonjs/support/component'
import type { ScheduleRecord, ScheduleStore } from './schedule-store.js'

interface Stored extends ScheduleRecord {
  readonly version: 1
  readonly holder?: string | undefined
  readonly lockedUntil?: number
}

/** A JSON file for each schedule. It serves the processes of one machine. */
export class FileStore implements ScheduleStore {
  readonly #folder: string

  constructor(folder: string) {
    this.#folder = folder
  }

  claim(name: string, occurrence: number, until: number): Promise<boolean> {
    return this.#update(
      name,
      ({ claimedUntil }) => claimedUntil < occurrence && { claimedUntil: until },
    )
  }

  lock(name: string, holder: string, leaseMs: number): Promise<boolean> {
    return this.#update(name, (stored) => {
      const isFree = !stored.holder || stored.holder === holder || stored.lockedUntil! <= Date.now()
      return isFree && { holder, lockedUntil: Date.now() + leaseMs }
    })
  }

  async finish(name: string, holder: string, lastRunAt: number, lastResult: string): Promise<void> {
    await this.#update(name, (stored) => ({
      lastRunAt,
      lastResult,
      holder: stored.holder === holder ? undefined : stored.holder,
    }))
  }

  async read(name: string): Promise<Stored | undefined> {
    try {
      return JSON.parse(await readFile(this.#path(name), 'utf8')) as Stored
    } catch (error) {
      // A file that a crash left empty must not stop the schedule for good.
      if (error instanceof SyntaxError || (error as NodeJS.ErrnoException).code === 'ENOENT')
        return undefined
      throw error
    }
  }

  #path(name: string): string {
    return join(this.#folder, `${encodeURIComponent(name)}.json`)
  }

  async #update(
    name: string,
    change: (stored: Stored) => Partial<Stored> | false,
  ): Promise<boolean> {
    const path = this.#path(name)
    await mkdir(this.#folder, { recursive: true })
    return withFileLock(`${path}.lock`, async (lock) => {
      const stored = (await this.read(name)) ?? { version: 1, claimedUntil: 0 }
      const changes = change(stored)
      if (changes) await lock.write(path, JSON.stringify({ ...stored, ...changes }))
      return changes !== false
    })
  }
}
