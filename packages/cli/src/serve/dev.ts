import { fork } from 'node:child_process'
import { once } from 'node:events'
import { statSync } from 'node:fs'
import { resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { TenonError, type AppPaths } from '@tenonjs/contracts'
import { buildIfStale, readStamp } from '../build/build-app.js'
import { assetFiles, linkedFiles, sourceFiles } from '../build/source-files.js'
import type { CommandInput } from '../command-line.js'
import { describeFailure, output, paint } from '../terminal/output.js'
import { announce, ROLE_VARIABLE, type Role } from './messages.js'
import { handleSignals } from './signals.js'
import { Backoff, WORKER_ARGS, WORKER_SCRIPT, WorkerHandle } from './worker-handle.js'

// Polling, because file events are missed in containers and on network and shared folders.
const MIN_POLL_MS = 100
const MAX_POLL_MS = 500
/** A restart does not wait long for a slow request. */
const RESTART_LIMIT_MS = 1000
const MAX_RESTART_DELAY_MS = 5000
const INSPECT_FLAG = /(^|\s)--inspect(-brk|-wait)?(=|\s|$)/

const note = (text: string): void => output.line(paint('dim', text))

/** Serves the app in a child process, which is replaced when a file changes or it crashes. */
export class DevServer {
  readonly #paths: AppPaths
  readonly #execArgv: string[]
  readonly #debugging: boolean
  readonly #stopping = new AbortController()
  readonly #backoff = new Backoff(MAX_RESTART_DELAY_MS)
  #worker: WorkerHandle | undefined
  /** When to replace a worker that crashed. */
  #restartAt = Infinity

  constructor(paths: AppPaths, options: CommandInput['options']) {
    this.#paths = paths
    this.#execArgv = [
      ...process.execArgv,
      ...inspectFlag('--inspect', options.inspect),
      ...inspectFlag('--inspect-brk', options.inspectBrk),
    ]
    this.#debugging = INSPECT_FLAG.test([...this.#execArgv, process.env.NODE_OPTIONS].join(' '))
  }

  /** @returns the exit code. */
  async run(): Promise<number> {
    const watcher = new Watcher(this.#paths)
    handleSignals({
      received: (signal) => this.#worker?.send({ tenon: 'signal', signal }),
      stop: () => this.#stopping.abort(),
      force: () => this.#worker?.kill(),
      reload: () => watcher.invalidate(),
    })
    // Under `node --inspect` this process has taken the port that the app's process needs.
    if (this.#debugging) (await import('node:inspector')).close()

    const stopped = once(this.#stopping.signal, 'abort')
    // The race is for a terminal's Ctrl+C, which ends the compiler too and leaves a build pending.
    await Promise.race([this.#watch(watcher), stopped])
    await this.#worker?.stop()
    return 0
  }

  get #stopped(): boolean {
    return this.#stopping.signal.aborted
  }

  async #watch(watcher: Watcher): Promise<void> {
    for (let first = true; !this.#stopped; first = false) {
      if (watcher.poll()) {
        if (!first) note('A file changed; restarting.')
        const built = await this.#build()
        watcher.watchBuildInputs()
        this.#backoff.reset()
        if (built) await this.#replace('start')
      } else if (Date.now() >= this.#restartAt) await this.#replace('crash')
      await sleep(watcher.intervalMs)
    }
  }

  async #build(): Promise<boolean> {
    try {
      await buildIfStale(this.#paths)
      return true
    } catch (error) {
      if (this.#stopped) return false
      output.error(describeFailure(error))
      note(`${this.#worker ? 'Still running the last good build. ' : ''}Waiting for a change.`)
      return false
    }
  }

  async #replace(reason: Role['reason']): Promise<void> {
    await this.#worker?.stop(RESTART_LIMIT_MS)
    this.#restartAt = Infinity
    if (this.#stopped) return
    const role: Role = { index: 0, reason, development: true, debugging: this.#debugging }
    const child = fork(WORKER_SCRIPT, WORKER_ARGS, {
      cwd: this.#paths.base,
      env: { ...process.env, TENON_DEV: '1', [ROLE_VARIABLE]: JSON.stringify(role) },
      execArgv: this.#execArgv,
    })
    this.#worker = new WorkerHandle(child, role)
    void this.#supervise(this.#worker)
  }

  async #supervise(worker: WorkerHandle): Promise<void> {
    const result = await worker.started
    const since = Date.now()
    if ('addresses' in result) announce(result.addresses)
    else if (!worker.stopRequested) output.error(result.report)
    await worker.failed
    if (worker.stopRequested || this.#stopped) return
    if ('report' in result) return note('The app stopped. Waiting for a change.')
    const delayMs = this.#backoff.next(Date.now() - since)
    note(`The app stopped. Restarting in ${delayMs}ms.`)
    this.#restartAt = Date.now() + delayMs
  }
}

function inspectFlag(flag: string, address: unknown): string[] {
  if (typeof address !== 'string') return address ? [flag] : []
  const port = Number(/^(?:\S+:)?(\d+)$/.exec(address)?.[1])
  if (port === 0 || (port >= 1024 && port <= 65_535)) return [`${flag}=${address}`]
  throw new TenonError('TENON_INVALID_COMMAND', `${flag} cannot listen on "${address}"`, {
    hint: 'Give a port from 1024 to 65535, or 0 for any, as in 9229 or 127.0.0.1:9229.',
  })
}

/** Notices changes to the files that the app is built from or loads. */
class Watcher {
  /** Longer where a poll is slow, so that watching takes about a tenth of a core. */
  intervalMs = MIN_POLL_MS
  readonly #paths: AppPaths
  #state: string | undefined
  #inputs: readonly string[] = []
  #inputsState = ''

  constructor(paths: AppPaths) {
    this.#paths = paths
  }

  /** Whether anything has changed since the last poll. */
  poll(): boolean {
    const startedAt = performance.now()
    const before = [this.#state, this.#inputsState]
    this.#state = this.#describe(this.#files())
    this.#inputsState = this.#describe(this.#inputs)
    const tookMs = performance.now() - startedAt
    this.intervalMs = Math.min(Math.max(tookMs * 10, MIN_POLL_MS), MAX_POLL_MS)
    return this.#state !== before[0] || this.#inputsState !== before[1]
  }

  invalidate(): void {
    this.#state = undefined
  }

  /** Adds what else the last build read, such as a tsconfig.json that the app's own extends. */
  watchBuildInputs(): void {
    const watched = new Set(this.#files())
    this.#inputs = (readStamp(this.#paths)?.inputs ?? [])
      .map((file) => resolve(this.#paths.base, file))
      .filter((file) => !watched.has(file))
    this.#inputsState = this.#describe(this.#inputs)
  }

  #files(): string[] {
    const paths = this.#paths
    const lists = [sourceFiles, linkedFiles, () => assetFiles(paths.base), () => ['.env']]
    return lists.flatMap((list) => {
      try {
        return list(paths)
      } catch {
        // A folder vanished while it was read, or a package.json is broken, which the build reports.
        return []
      }
    })
  }

  #describe(files: readonly string[]): string {
    const describe = (file: string): string => {
      try {
        const { mtimeMs, size } = statSync(resolve(this.#paths.base, file))
        return `${file} ${mtimeMs} ${size}`
      } catch {
        return file
      }
    }
    return files.map(describe).join('\n')
  }
}
