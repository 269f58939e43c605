import { Context } from '@tenonjs/context'
import { MAX_TIMER_MS } from '@tenonjs/support'
import type { SessionStore } from './stores/session-store.js'

/** Sweeps a store on a timer that keeps no process alive. Sweeps never overlap. */
export class Sweeper {
  readonly #timer: NodeJS.Timeout
  #running: Promise<unknown> | undefined

  constructor(store: SessionStore, intervalMs: number, onError: (error: unknown) => void) {
    const sweep = async (): Promise<unknown> => await store.sweep?.()
    const tick = (): void => {
      this.#running ??= sweep()
        .catch(onError)
        .finally(() => (this.#running = undefined))
    }
    this.#timer = Context.detach(() => setInterval(tick, Math.min(intervalMs, MAX_TIMER_MS)))
    this.#timer.unref()
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer)
    await this.#running
  }
}
