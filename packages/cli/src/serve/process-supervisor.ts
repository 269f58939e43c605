import { fork } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Logger, ProcessInfo } from '@tenonjs/contracts'
import { childStdio, forwardOutput } from './forward-output.js'
import { ROLE_VARIABLE, type BusMessage, type Role, type Signal } from './messages.js'
import { Backoff, WORKER_ARGS, WorkerHandle, type Release } from './worker-handle.js'

/** Keeps the app's `@Process` classes running, each copy in a child process. */
export class ProcessSupervisor {
  readonly #logger: Logger
  readonly #onMessage: (message: BusMessage, sender: WorkerHandle) => void
  readonly #children = new Set<WorkerHandle>()
  #stopping = new AbortController()
  #ended = false

  constructor(logger: Logger, onMessage: (message: BusMessage, sender: WorkerHandle) => void) {
    this.#logger = logger
    this.#onMessage = onMessage
  }

  get children(): ReadonlySet<WorkerHandle> {
    return this.#children
  }

  /** Stops any that run, and only then starts these, so that no copy ever runs twice. */
  async replace(processes: readonly ProcessInfo[], release: Release): Promise<void> {
    await this.#stopChildren()
    if (this.#ended) return
    const { signal } = (this.#stopping = new AbortController())
    for (const { name, count } of processes)
      for (let index = 0; index < count; index++)
        void this.#supervise({ index, reason: 'start', process: name }, release, signal)
  }

  send(signal: Signal): void {
    for (const child of this.#children) child.send({ tenon: 'signal', signal })
  }

  /** @returns whether all stopped cleanly. */
  stop(): Promise<boolean> {
    this.#ended = true
    return this.#stopChildren()
  }

  async #stopChildren(): Promise<boolean> {
    this.#stopping.abort()
    const endings = await Promise.all([...this.#children].map((child) => child.stop()))
    const unclean = endings.filter(Boolean)
    for (const how of unclean) this.#logger.warn(`A process did not stop cleanly (${how})`)
    return unclean.length === 0
  }

  async #supervise(role: Role, { folder, script }: Release, signal: AbortSignal): Promise<void> {
    const backoff = new Backoff()
    while (!signal.aborted) {
      const env = { ...process.env, [ROLE_VARIABLE]: JSON.stringify(role) }
      // A debugger's port can serve only one process.
      const execArgv = process.execArgv.filter((flag) => !flag.startsWith('--inspect'))
      const forked = fork(script, WORKER_ARGS, { cwd: folder, env, execArgv, stdio: childStdio() })
      forwardOutput(forked)
      const child = new WorkerHandle(forked, role)
      child.onBusMessage((message) => this.#onMessage(message, child))
      this.#children.add(child)
      const started = await child.started
      const since = Date.now()
      const how = await child.exited
      this.#children.delete(child)
      if (signal.aborted) return
      const delayMs = backoff.next(Date.now() - since)
      const message = `The process ${role.process} ended (${how ?? 'exit code 0'}), and restarts in ${delayMs}ms`
      this.#logger.error(message, 'report' in started ? { report: started.report } : {})
      await sleep(delayMs, undefined, { signal }).catch(() => {})
    }
  }
}
