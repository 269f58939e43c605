import { createPool, type CreatePoolOptions } from './create-pool.js'
import { poolClosed } from './pool-errors.js'
import type { PoolOptions } from './pool-options.js'
import type { Pool } from './pool.js'

/** Keeps pools by name, and closes them with the application. */
export class PoolFactory implements AsyncDisposable {
  readonly #defaults: PoolOptions
  readonly #pools = new Map<string, Pool>()
  #closed = false

  /** @param defaults Options for every pool. An application gives its `Frequency` and `Logger`. */
  constructor(defaults: Omit<PoolOptions, 'name'> = {}) {
    this.#defaults = defaults
  }

  /** The pool of this name. The first call makes it; later calls' other arguments are ignored. */
  get<T>(
    name: string,
    create: CreatePoolOptions<T>['create'],
    options: Omit<CreatePoolOptions<T>, 'name' | 'create'> = {},
  ): Pool<T> {
    if (!this.#pools.has(name)) {
      if (this.#closed) throw poolClosed(name)
      const given = Object.entries(options).filter(([, value]) => value !== undefined)
      const merged = { ...this.#defaults, ...Object.fromEntries(given), name, create }
      this.#pools.set(name, createPool(merged))
    }
    return this.#pools.get(name) as Pool<T>
  }

  /** Closes every pool. */
  async close(): Promise<void> {
    this.#closed = true
    await Promise.all([...this.#pools.values()].map((pool) => pool.close()))
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }
}
