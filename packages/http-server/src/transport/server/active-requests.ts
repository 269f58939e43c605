/** The requests whose handler, response, `afterResponse()` work or clean-ups are not done. */
export class ActiveRequests {
  #count = 0
  #closing = false
  readonly #eventStreams = new Set<() => void>()
  readonly #afterResponseWork = new Set<Promise<void>>()
  readonly #waiting: (() => void)[] = []

  get count(): number {
    return this.#count
  }

  get closing(): boolean {
    return this.#closing
  }

  add(): void {
    this.#count++
  }

  remove(): void {
    if (--this.#count > 0 || this.#waiting.length === 0) return
    for (const resolve of this.#waiting.splice(0)) resolve()
  }

  async allDone(): Promise<void> {
    if (this.#count > 0) await new Promise<void>((resolve) => this.#waiting.push(resolve))
  }

  /** @param work Must not reject. */
  async trackAfterResponseWork(work: Promise<void>): Promise<void> {
    this.#afterResponseWork.add(work)
    await work
    this.#afterResponseWork.delete(work)
  }

  async afterResponseWorkDone(): Promise<void> {
    while (this.#afterResponseWork.size > 0) await Promise.all(this.#afterResponseWork)
  }

  /**
   * Calls `end` at shutdown, since an event stream never finishes by itself.
   * @returns a function that unregisters it.
   */
  addEventStream(end: () => void): () => void {
    if (this.#closing) end()
    else this.#eventStreams.add(end)
    return () => void this.#eventStreams.delete(end)
  }

  endEventStreams(): void {
    this.#closing = true
    for (const end of this.#eventStreams) end()
  }
}
