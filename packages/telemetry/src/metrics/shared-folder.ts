import { randomUUID } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { MetricData } from '@opentelemetry/sdk-metrics'
import { isCumulative } from './merge.js'

interface Snapshot {
  readonly version: 1
  /** `0` once the process has stopped. */
  readonly writtenAt: number
  readonly metrics: readonly MetricData[]
}

/** How long the gauges of a process that writes nothing, such as a blocked one, still count. */
const GAUGES_LAST_MS = 60_000
const READ_ATTEMPTS = 10

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code

function isRunning(file: string): boolean {
  try {
    return process.kill(Number.parseInt(file), 0)
  } catch (error) {
    return codeOf(error) === 'EPERM'
  }
}

/**
 * The metrics of all processes of one `tenon start`, in a file for each. A scrape adds up only what
 * is in the files, and each file only grows, so no sum falls when a process ends, however it does.
 * A new process takes over the file of one that has ended, which keeps their number down.
 */
export class SharedFolder {
  /** The counts of the process whose file this one took over. */
  readonly inherited: readonly MetricData[] = []
  readonly #folder: string
  readonly #own = `${process.pid}-${randomUUID()}.json`

  constructor(folder: string) {
    this.#folder = folder
    mkdirSync(folder, { recursive: true, mode: 0o700 })
    for (const file of this.#files()) {
      try {
        if (isRunning(file) && this.#read(file).writtenAt > 0) continue
        // Of several processes that start together, the rename succeeds for one.
        renameSync(join(folder, file), join(folder, this.#own))
        this.inherited = this.#read(this.#own).metrics.filter(isCumulative)
        this.write(this.inherited)
        break
      } catch (error) {
        if (codeOf(error) !== 'ENOENT') throw error
      }
    }
  }

  write(metrics: readonly MetricData[], isLast = false): void {
    const path = join(this.#folder, this.#own)
    const snapshot: Snapshot = { version: 1, writtenAt: isLast ? 0 : Date.now(), metrics }
    writeFileSync(`${path}.tmp`, JSON.stringify(snapshot))
    renameSync(`${path}.tmp`, path)
  }

  readOthers(attempt = 1): MetricData[] {
    try {
      return this.#files().flatMap((file) => {
        if (file === this.#own) return []
        const { version, writtenAt, metrics } = this.#read(file)
        if (version !== 1) return []
        return isRunning(file) && Date.now() - writtenAt < GAUGES_LAST_MS
          ? metrics
          : metrics.filter(isCumulative)
      })
    } catch (error) {
      // A file was taken over after it was listed.
      if (codeOf(error) === 'ENOENT' && attempt < READ_ATTEMPTS) return this.readOthers(attempt + 1)
      throw error
    }
  }

  #files(): string[] {
    return readdirSync(this.#folder).filter((file) => file.endsWith('.json'))
  }

  #read(file: string): Snapshot {
    return JSON.parse(readFileSync(join(this.#folder, file), 'utf8')) as Snapshot
  }
}
