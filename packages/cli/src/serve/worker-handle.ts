import type { ChildProcess } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import type { ServerAddress } from '@tenonjs/contracts'
import { MAX_TIMER_MS } from '@tenonjs/support'
import { stopLimitMs, type ToParent, type ToWorker } from './messages.js'

/** The script and arguments that a worker runs. */
export const WORKER_SCRIPT: string = fileURLToPath(new URL('../main.js', import.meta.url))
export const WORKER_ARGS: readonly string[] = ['start']

const START_LIMIT_MS = 5 * 60_000
const KILL_MARGIN_MS = 1000

export type StartResult =
  { readonly addresses: readonly ServerAddress[] } | { readonly report: string }

/** A child process that serves the app, as its parent sees it. */
export class WorkerHandle {
  readonly started: Promise<StartResult>
  /** How it ended, as a phrase, or `undefined` if it exited with 0. */
  readonly exited: Promise<string | undefined>
  /** Like `exited`, but settles as soon as the child crashes, while it still finishes requests. */
  readonly failed: Promise<string | undefined>
  readonly #child: ChildProcess
  #stopLimitMs = stopLimitMs()
  #stopRequested = false

  constructor(child: ChildProcess) {
    this.#child = child
    this.exited = new Promise((resolve) => {
      child.once('close', (code, signal) =>
        resolve(signal ?? (code === 0 ? undefined : `exit code ${code}`)),
      )
      // Only a failure to spawn matters here. After any other error, 'close' follows.
      child.on('error', (error) => child.pid === undefined && resolve(error.message))
    })
    this.failed = new Promise((resolve) => {
      child.on('message', (message: ToParent | null) => {
        if (message?.tenon === 'crashed') resolve('an uncaught error')
      })
      void this.exited.then(resolve)
    })
    this.started = new Promise((resolve) => {
      const timer = setTimeout(() => this.kill(), START_LIMIT_MS)
      const settle = (result: StartResult): void => {
        clearTimeout(timer)
        resolve(result)
      }
      child.on('message', (message: ToParent | null) => {
        if (message?.tenon === 'failed') settle(message)
        if (message?.tenon !== 'ready') return
        this.#stopLimitMs = message.stopLimitMs
        // The child may have missed a stop that was sent before it listened for messages.
        if (this.#stopRequested) this.send({ tenon: 'stop' })
        settle(message)
      })
      void this.exited.then((how) =>
        settle({ report: `The app ended before it served (${how ?? 'exit code 0'}).` }),
      )
    })
  }

  get pid(): number | undefined {
    return this.#child.pid
  }

  get stopRequested(): boolean {
    return this.#stopRequested
  }

  send(message: ToWorker): void {
    if (this.#child.connected) this.#child.send(message, () => {})
  }

  /** Asks the child to finish its work and exit, and kills it if that takes too long. */
  async stop(limitMs = this.#stopLimitMs + KILL_MARGIN_MS): Promise<string | undefined> {
    this.#stopRequested = true
    this.send({ tenon: 'stop' })
    const timer = setTimeout(() => this.kill(), Math.min(limitMs, MAX_TIMER_MS))
    return this.exited.finally(() => clearTimeout(timer))
  }

  kill(): void {
    this.#child.kill('SIGKILL')
  }
}
