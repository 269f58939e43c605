import cluster from 'node:cluster'
import { setTimeout as sleep } from 'node:timers/promises'
import type { AppPaths, Logger } from '@tenonjs/contracts'
import { buildIfStale } from '../build/build-app.js'
import { describeFailure } from '../terminal/failure.js'
import { output } from '../terminal/output.js'
import { announce, ROLE_VARIABLE, type Role } from './messages.js'
import { handleSignals } from './signals.js'
import { WORKER_ARGS, WORKER_SCRIPT, WorkerHandle } from './worker-handle.js'

const MIN_DELAY_MS = 100
const MAX_DELAY_MS = 30_000
/** A worker that served for this long counts as healthy, and the back-off starts again. */
const HEALTHY_MS = 30_000

/** Keeps a number of workers serving. It runs none of the app's services itself. */
export class Primary {
  readonly #paths: AppPaths
  readonly #count: number
  readonly #logger: Logger
  /** The serving worker at each index, or `undefined` while it is being restarted. */
  readonly #serving: (WorkerHandle | undefined)[] = []
  readonly #restartDelays: number[] = []
  readonly #alive = new Set<WorkerHandle>()
  readonly #stopping = new AbortController()
  #reloads: Promise<void> = Promise.resolve()
  #reloadQueued = false

  constructor(paths: AppPaths, count: number, logger: Logger) {
    this.#paths = paths
    this.#count = count
    this.#logger = logger
  }

  /** @returns the exit code. */
  async run(): Promise<number> {
    const stopped = new Promise((resolve) =>
      this.#stopping.signal.addEventListener('abort', resolve),
    )
    cluster.setupPrimary({ exec: WORKER_SCRIPT, args: [...WORKER_ARGS] })
    handleSignals({
      received: (signal) =>
        this.#alive.forEach((worker) => worker.send({ tenon: 'signal', signal })),
      stop: () => this.#stopping.abort(),
      force: () => this.#alive.forEach((worker) => worker.kill()),
      reload: () => this.#queueReload(),
    })
    let failed = false
    this.#reloads = this.#startAll().then((ok) => {
      failed = !ok && !this.#stopped
      if (failed) this.#stopping.abort()
    })
    await stopped
    const endings = await Promise.all([...this.#alive].map((worker) => worker.stop()))
    const unclean = failed ? [] : endings.filter(Boolean)
    for (const how of unclean) this.#logger.warn(`A worker did not stop cleanly (${how})`)
    return Number(failed || unclean.length > 0)
  }

  get #stopped(): boolean {
    return this.#stopping.signal.aborted
  }

  async #startAll(): Promise<boolean> {
    const workers = Array.from({ length: this.#count }, (_, index) =>
      this.#spawn({ index, reason: 'start' }),
    )
    const results = await Promise.all(workers.map((worker) => worker.started))
    const failure = results.find((result) => 'report' in result)
    if (failure && !this.#stopped) output.error(failure.report)
    if (failure || this.#stopped) return false
    for (const [index, worker] of workers.entries()) this.#supervise(index, worker)
    announce(
      results.flatMap((result, index) =>
        index === 0 && 'addresses' in result ? result.addresses : [],
      ),
      this.#count,
    )
    return true
  }

  #spawn(role: Role): WorkerHandle {
    const forked = cluster.fork({ [ROLE_VARIABLE]: JSON.stringify(role) })
    // These repeat the child process's errors, which WorkerHandle handles.
    forked.on('error', () => {})
    const worker = new WorkerHandle(forked.process)
    this.#alive.add(worker)
    void worker.exited.then(() => this.#alive.delete(worker))
    return worker
  }

  #supervise(index: number, worker: WorkerHandle): void {
    const since = Date.now()
    this.#serving[index] = worker
    void worker.failed.then((how) => {
      if (worker.stopRequested || this.#stopped || this.#serving[index] !== worker) return
      this.#serving[index] = undefined
      if (Date.now() - since > HEALTHY_MS) this.#restartDelays[index] = 0
      this.#logger.error(`Worker ${index} ended (${how ?? 'exit code 0'})`, {
        workerPid: worker.pid,
      })
      return this.#restart(index)
    })
  }

  async #restart(index: number): Promise<void> {
    while (!this.#stopped && !this.#serving[index]) {
      const delayMs = Math.min((this.#restartDelays[index] ?? 0) * 2 || MIN_DELAY_MS, MAX_DELAY_MS)
      this.#restartDelays[index] = delayMs
      this.#logger.warn(`Replacing worker ${index} in ${delayMs}ms`, { delayMs })
      await sleep(delayMs, undefined, { signal: this.#stopping.signal }).catch(() => {})
      if (this.#stopped || this.#serving[index]) return
      const report = await this.#replace({ index, reason: 'crash' })
      if (report && !this.#stopped) this.#logger.error(`Worker ${index} failed to boot`, { report })
    }
  }

  /** Starts a worker and, once it serves, stops the old one. Returns the report of a failed boot. */
  async #replace(role: Role): Promise<string | undefined> {
    const worker = this.#spawn(role)
    const result = await worker.started
    if ('report' in result) return result.report
    const old = this.#serving[role.index]
    this.#supervise(role.index, worker)
    const how = await old?.stop()
    if (how) this.#logger.warn(`The old worker ${role.index} did not stop cleanly (${how})`)
    return undefined
  }

  /** However many signals arrive during a reload, one more reload follows it. */
  #queueReload(): void {
    if (this.#reloadQueued) return
    this.#reloadQueued = true
    this.#reloads = this.#reloads.then(() => {
      this.#reloadQueued = false
      return this.#reload()
    })
  }

  async #reload(): Promise<void> {
    let report = await buildIfStale(this.#paths).then(() => undefined, describeFailure)
    for (let index = 0; index < this.#count && !report && !this.#stopped; index++) {
      report = await this.#replace({ index, reason: 'reload' })
    }
    if (this.#stopped) return
    if (report) this.#logger.error('Reload failed; the running workers keep serving', { report })
    else this.#logger.info(`Reloaded ${this.#count} workers`)
  }
}
