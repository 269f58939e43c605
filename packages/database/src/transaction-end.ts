import type { OpenTransaction } from '@tenonjs/contracts'

/** The work that waits for an outermost transaction to end. */
export class TransactionEnd implements OpenTransaction {
  readonly #around: OpenTransaction | undefined
  #waiting: (() => unknown)[] | undefined = []

  /** @param around Another database's transaction. Either may hold the data, so work follows both. */
  constructor(around: OpenTransaction | undefined) {
    this.#around = around?.ended ? undefined : around
  }

  get ended(): boolean {
    return !this.#waiting && (this.#around?.ended ?? true)
  }

  afterEnd(work: () => unknown): void {
    this.#waiting?.push(work)
    this.#around?.afterEnd(work)
  }

  /** Marks the end, and gives what waited for it. */
  reach(): (() => unknown)[] {
    const waiting = this.#waiting ?? []
    this.#waiting = undefined
    return waiting
  }
}
