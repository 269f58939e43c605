import { TenonError } from '@tenonjs/contracts'
import { UNAVAILABLE } from '../stores/guarded-store.js'

/** Lets one save of a session run at a time in this process, so that only processes compete. */
export class Turns {
  readonly #last = new Map<string, Promise<unknown>>()

  /** @param work Is told whether it waited for another save, which makes its copy stale. */
  async take<T>(id: string, work: (waited: boolean) => Promise<T>): Promise<T> {
    const afterFailure = (error: unknown): Promise<T> => {
      // Or else each waiter in turn would sit through the timeout of a store that is down.
      if (error instanceof TenonError && error.code === UNAVAILABLE) throw error
      return work(true)
    }
    const turn = this.#last.get(id)?.then(() => work(true), afterFailure) ?? work(false)
    this.#last.set(id, turn)
    try {
      return await turn
    } finally {
      if (this.#last.get(id) === turn) this.#last.delete(id)
    }
  }
}
