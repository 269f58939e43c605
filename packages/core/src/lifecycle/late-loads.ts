import { AsyncLocalStorage } from 'node:async_hooks'
import { andFinally, type Step } from './step.js'

/**
 * The providers that are loading while other code runs. That code waits for a load to end, but the
 * providers' own code must not: it would wait for itself.
 */
export class LateLoads {
  readonly #loading = new Map<unknown, Promise<void>>()
  readonly #inside = new AsyncLocalStorage<true>()
  #running = 0

  /** @param keys What callers of `pending` know the load by. */
  run(keys: readonly unknown[], load: () => Step): Step {
    this.#running++
    const step = andFinally(
      () => this.#inside.run(true, load),
      () => {
        for (const key of keys) this.#loading.delete(key)
        // Left on, it would slow every promise of every request.
        if (--this.#running === 0) this.#inside.disable()
      },
    )
    if (step) for (const key of keys) this.#loading.set(key, step)
    return step
  }

  /** The load that the calling code has to wait for, if there is one. */
  pending(key: unknown): Promise<void> | undefined {
    const loading = this.#loading.get(key)
    return loading && !this.#inside.getStore() ? loading : undefined
  }
}
