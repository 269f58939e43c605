import { MAX_TIMER_MS } from '@tenonjs/support'
import type { Outcome } from './job.js'

/** Work that other callers can wait for. `undefined` tells them to look again. */
export type Flight = Promise<Outcome | undefined>

/** The work in progress in this process, by name. */
export class Flights {
  readonly #flights = new Map<string, Flight>()
  readonly #timeoutMs: number

  constructor(timeoutMs: number) {
    this.#timeoutMs = Math.min(timeoutMs, MAX_TIMER_MS)
  }

  get(name: string): Flight | undefined {
    return this.#flights.get(name)
  }

  /** Lets others join `work` until it settles or its time is up. */
  share(name: string, work: Flight): Flight {
    const flight: Flight = new Promise((resolve, reject) => {
      const end = (): void => {
        clearTimeout(timer)
        if (this.#flights.get(name) === flight) this.#flights.delete(name)
      }
      const timer = setTimeout(() => {
        end()
        resolve(undefined)
      }, this.#timeoutMs).unref()
      work.finally(end).then(resolve, reject)
    })
    // Whoever started the work handles its failure, and there may be nobody else.
    flight.catch(() => {})
    this.#flights.set(name, flight)
    return flight
  }

  forget(name: string): void {
    this.#flights.delete(name)
  }

  forgetAll(): void {
    this.#flights.clear()
  }
}
