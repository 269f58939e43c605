import { TenonError } from '@tenonjs/contracts'

/** One turn with a connection. Once it has ended, `release` and `destroy` do nothing. */
export interface Lease<T> extends Disposable, AsyncDisposable {
  /** Throws once the lease has ended: by then the connection may be someone else's. */
  readonly connection: T
  /** Gives the connection back. */
  release(): void
  /** Closes the connection instead, because it is broken or in an unknown state. */
  destroy(): void
}

/**
 * Room for one connection. The queue hands out entries, because making one cannot fail or hang.
 * Whoever gets an empty entry connects it, so a failure to connect reaches exactly that caller.
 */
export interface Entry<T> {
  open?: { readonly connection: T } | undefined
  lease?: Lease<T> | undefined
  lastUsed: number
}

export class EntryLease<T> implements Lease<T> {
  /** Cancels the clean-up at the end of the request. */
  cancelReclaim: (() => void) | undefined
  readonly #entry: Entry<T>
  readonly #poolName: string
  readonly #onEnd: (reusable: boolean) => void

  constructor(entry: Entry<T>, poolName: string, onEnd: (reusable: boolean) => void) {
    this.#entry = entry
    this.#poolName = poolName
    this.#onEnd = onEnd
    entry.lease = this
  }

  get connection(): T {
    if (this.#entry.lease === this) return this.#entry.open!.connection
    const summary = `a lease of the pool "${this.#poolName}" was used after it ended`
    throw new TenonError('TENON_LEASE_ENDED', summary, {
      hint: 'A lease ends when it is released or its request ends. Get a new one.',
    })
  }

  release(): void {
    this.#end(true)
  }

  destroy(): void {
    this.#end(false)
  }

  [Symbol.dispose](): void {
    this.release()
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.release()
  }

  #end(reusable: boolean): void {
    if (this.#entry.lease !== this) return
    this.#entry.lease = undefined
    this.cancelReclaim?.()
    this.#onEnd(reusable)
  }
}
