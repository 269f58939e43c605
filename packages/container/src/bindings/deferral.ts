import type { DeferredLoader, Token } from '@tenonjs/contracts'
import { isPromiseLike } from '@tenonjs/support'
import type { Registry } from './registry.js'
import { Slot } from './slot.js'

/** Tokens that a loader has promised to bind. It runs once, unless it fails. */
export class Deferral {
  readonly kind = 'deferred'
  readonly #registry: Registry
  readonly #loader: DeferredLoader
  #tokens: readonly Token[]
  #state: 'idle' | 'loading' | 'done' = 'idle'
  #loading: Promise<void> | undefined
  #scheduled: Promise<void> | undefined

  constructor(registry: Registry, tokens: readonly Token[], loader: DeferredLoader) {
    this.#registry = registry
    this.#tokens = [...tokens]
    this.#loader = loader
  }

  /** Makes the tokens count as bound. */
  promise(): void {
    this.#state = 'idle'
    for (const token of this.#tokens) this.#registry.set(new Slot(token, this, 'singleton'))
  }

  /** Runs the loader as far as it goes without waiting. Returns whether it has finished. */
  loadNow(): boolean {
    if (this.#state === 'idle') this.#start()
    return this.#state === 'done'
  }

  /** Starts a microtask later, so that callers in the same tick all wait for the whole load. */
  load(): Promise<void> {
    if (this.#state === 'loading' && this.#loading) return this.#loading
    return (this.#scheduled ??= Promise.resolve().then(() => {
      this.#scheduled = undefined
      return this.loadNow() ? undefined : this.#loading
    }))
  }

  #start(): void {
    this.#state = 'loading'
    this.#loading = undefined
    // A token that someone else has bound meanwhile is theirs, should this load fail.
    this.#tokens = this.#tokens.filter((key) => this.#registry.slots.get(key)?.source === this)
    const finish = (): void => void (this.#state = 'done')
    const fail = (error: unknown): never => {
      this.promise()
      throw error
    }
    try {
      const result = this.#loader()
      if (!isPromiseLike(result)) return finish()
      this.#loading = Promise.resolve(result).then(finish, fail)
      // After a synchronous `get`, nobody waits for it.
      this.#loading.catch(() => {})
    } catch (error) {
      fail(error)
    }
  }
}
