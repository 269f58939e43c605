import type { Logger } from '@tenonjs/contracts'

const REPEAT_MS = 60_000

/** Resolves at SIGINT or SIGTERM, for a command that works until it is stopped. */
export function untilStopped(): Promise<void> {
  const signals = ['SIGINT', 'SIGTERM']
  // A listener alone does not keep the process alive.
  const keepAlive = setInterval(() => {}, REPEAT_MS)
  return new Promise((resolve) => {
    const stop = (): void => {
      clearInterval(keepAlive)
      resolve()
      // A terminal and a package manager both pass on one Ctrl+C. A later one ends the process.
      setTimeout(() => signals.forEach((signal) => process.off(signal, stop)), 1000).unref()
    }
    for (const signal of signals) process.on(signal, stop)
  })
}

/** Logs a failure that repeats, as in a loop that polls a server, once a minute at most. */
export class OutageLog {
  readonly #logger: Pick<Logger, 'error' | 'info'>
  readonly #name: string
  #loggedAt: number | undefined

  /** @param name What fails, as the start of a sentence: `'The queue'`. */
  constructor(logger: Pick<Logger, 'error' | 'info'>, name: string) {
    this.#logger = logger
    this.#name = name
  }

  failed(error: unknown): void {
    if (this.#loggedAt !== undefined && performance.now() - this.#loggedAt < REPEAT_MS) return
    this.#loggedAt = performance.now()
    this.#logger.error(`${this.#name} is failing, and keeps trying`, { error })
  }

  succeeded(): void {
    if (this.#loggedAt === undefined) return
    this.#loggedAt = undefined
    this.#logger.info(`${this.#name} works again`)
  }
}
