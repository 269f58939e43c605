import { TenonError } from '@tenonjs/contracts'
import type { Slot } from './slot.js'

/** One turn with a connection. Once it has ended, `release` and `destroy` do nothing. */
export interface Lease<T> extends Disposable, AsyncDisposable {
  /** Throws once the lease has ended: by then the connection may be someone else's. */
  readonly connection: T
  /** Gives the connection back. */
  release(): void
  /** Closes the connection instead, because it is broken or in an unknown state. */
  destroy(): void
}

export interface Lessor<T> {
  readonly name: string
  takeBack(slot: Slot<T>, reusable: boolean): void
}

export class SlotLease<T> implements Lease<T> {
  /** Cancels the reclaim at the end of the request. */
  cancelReclaim: (() => void) | undefined
  readonly #slot: Slot<T>
  readonly #lessor: Lessor<T>

  constructor(slot: Slot<T>, lessor: Lessor<T>) {
    this.#slot = slot
    this.#lessor = lessor
    slot.holder = this
  }

  get connection(): T {
    if (this.#slot.holder === this) return this.#slot.open!.connection
    throw new TenonError(
      'TENON_LEASE_ENDED',
      `a lease of the pool "${this.#lessor.name}" was used after it ended`,
      { hint: 'A lease ends when it is released or its request ends. Get a new one.' },
    )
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
    if (this.#slot.holder !== this) return
    this.#slot.holder = undefined
    this.cancelReclaim?.()
    this.#lessor.takeBack(this.#slot, reusable)
  }
}
