import { spawn, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'

/** What is measured has one core to itself. wrk, Redis and this process share the other. */
export const CORES = { measured: '0', load: '1' } as const

const KEPT_OUTPUT = 4000
const running = new Set<ChildProcess>()

process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')))

export interface ProcessOptions {
  readonly env?: Readonly<Record<string, string>>
  /** Opens the channel that `ask` needs. */
  readonly ipc?: boolean
}

/** A child process on one core, which never outlives the benchmark. */
export class PinnedProcess implements AsyncDisposable {
  readonly #child: ChildProcess
  readonly #closed: Promise<unknown>
  #output = ''

  constructor(core: keyof typeof CORES, command: readonly string[], options: ProcessOptions = {}) {
    this.#child = spawn('taskset', ['-c', CORES[core], ...command], {
      // Nothing is inherited that could point a server at a real service or change its settings.
      env: { PATH: process.env.PATH, NODE_ENV: 'production', ...options.env },
      stdio: ['ignore', 'pipe', 'pipe', ...(options.ipc ? ['ipc' as const] : [])],
    })
    running.add(this.#child)
    this.#closed = once(this.#child, 'close').finally(() => running.delete(this.#child))
    for (const stream of [this.#child.stdout, this.#child.stderr]) {
      stream!.on('data', (chunk) => (this.#output = `${this.#output}${chunk}`.slice(-KEPT_OUTPUT)))
    }
  }

  get alive(): boolean {
    return running.has(this.#child)
  }

  /** User and system time of all threads so far, in microseconds. */
  cpuTime(): number {
    const tasks = `/proc/${this.#child.pid}/task`
    return readdirSync(tasks)
      .map((task) => parseInt(readFileSync(`${tasks}/${task}/schedstat`, 'utf8')) / 1000)
      .reduce((sum, time) => sum + time)
  }

  /** Resident memory in MiB. */
  memory(): number {
    const status = readFileSync(`/proc/${this.#child.pid}/status`, 'utf8')
    return Number(/VmRSS:\s*(\d+)/.exec(status)![1]) / 1024
  }

  /** Sends a message and gives the answer. */
  async ask<T>(message: string | number): Promise<T> {
    this.#child.send(message)
    const answer = await Promise.race([once(this.#child, 'message'), this.#closed.then(() => {})])
    if (!answer) throw this.failure('ended')
    return answer[0] as T
  }

  /** Waits for a successful end, and gives the last of what the process wrote. */
  async output(): Promise<string> {
    await this.#closed
    if (this.#child.exitCode !== 0) throw this.failure('failed')
    return this.#output
  }

  failure(what: string): Error {
    return new Error(`${this.#child.spawnargs.join(' ')} ${what}:\n${this.#output}`)
  }

  async stop(signal: NodeJS.Signals = 'SIGKILL'): Promise<void> {
    this.#child.kill(signal)
    await this.#closed
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.stop()
  }
}
