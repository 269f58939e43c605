import { stat, writeFile } from 'node:fs/promises'
import { Context } from '@tenonjs/context'
import { MAX_TIMER_MS } from '@tenonjs/support'
import { unlessMissing } from './missing-files.js'

/** Runs a sweep now and then. A marker file shares the schedule among processes and restarts. */
export class Sweeper {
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
      .catch((error: Error) => process.emitWarning(error))
      .finally(() => (this.#running = undefined))
  }

  async #sweepIfDue(): Promise<void> {
    const last = await unlessMissing(stat(this.#marker))
    if (last && Math.abs(Date.now() - last.mtimeMs) < this.#intervalMs / 2) return
    await unlessMissing(writeFile(this.#marker, ''))
    if (last) await this.#sweep(this.#stop.signal)
  }
}
