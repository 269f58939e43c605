/**
 * Cuts one attempt of a job short. It stands in for an `AbortController`, whose signal costs as
 * much as the rest of a quick job, and so is made only for a handler that reads it.
 */
export class JobAbort {
  reason: Error | undefined
  #controller: AbortController | undefined
  #reject: ((reason: Error) => void) | undefined

  get signal(): AbortSignal {
    this.#controller ??= new AbortController()
    if (this.reason) this.#controller.abort(this.reason)
    return this.#controller.signal
  }

  /** The first reason stays. */
  abort(reason: Error): void {
    this.reason ??= reason
    this.#reject?.(this.reason)
    this.#controller?.abort(this.reason)
  }

  /**
   * Settles as `work` does, or rejects at the abort, which comes after `ms` at the latest.
   * After an abort, `work` is not called.
   */
  race(work: () => Promise<unknown>, ms: number, onTimeout: () => Error): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.reason) return reject(this.reason)
      const timer = setTimeout(() => this.abort(onTimeout()), ms)
      // Written straight into the field, it would keep the job in memory until the next full GC.
      const fail = (error: Error): void => {
        clearTimeout(timer)
        reject(error)
      }
      this.#reject = fail
      work().then(() => resolve(clearTimeout(timer)), fail)
    })
  }
}
