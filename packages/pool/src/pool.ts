import { Context } from '@tenonjs/context'
import { markAbstract, type TenonError } from '@tenonjs/contracts'
import { assertShape, parseDuration, shape, withDeadline } from '@tenonjs/support'
import { closeConnection } from './close-connection.js'
import type { Hooks } from './connector.js'
import type { Lease } from './lease.js'
import { Lender } from './lender.js'
import { closeTimedOut } from './pool-errors.js'
import { PoolDefaults, toSettings, type PoolOptions, type Settings } from './pool-options.js'
import type { FlushOptions, PoolStats } from './pool-stats.js'
import { Stock } from './stock.js'

const FLUSH_OPTIONS = shape.object({ idleFor: shape.duration(), limit: shape.integer({ min: 0 }) })

/** A pool of connections. Extend it and write `createConnection`, or call `createPool`. */
export abstract class Pool<T = unknown> implements AsyncDisposable {
  readonly name: string
  readonly #settings: Settings
  readonly #stock: Stock<T>
  readonly #lender: Lender<T>
  #stopTimers: (() => void)[] | undefined
  #closing: Promise<void> | undefined

  constructor(options: PoolOptions = {}) {
    const hooks: Hooks<T> = {
      create: (signal) => {
        this.#stopTimers ??= this.#startTimers()
        return this.createConnection(signal)
      },
      destroy: (connection) => this.destroyConnection(connection),
      validate: (connection) => this.validateConnection(connection),
      ping: (connection) => this.pingConnection(connection),
    }
    this.#settings = toSettings(options, new.target.name || 'pool')
    this.name = this.#settings.name
    this.#stock = new Stock(hooks, this.#settings)
    this.#lender = new Lender(this.#stock, this.#settings)
  }

  /** Opens a connection, outside any request. `signal` aborts when the pool stops waiting. */
  protected abstract createConnection(signal: AbortSignal): T | PromiseLike<T>

  /** Closes a connection. By default it calls its disposer, `close`, `destroy` or `end`. */
  protected destroyConnection(connection: T): unknown {
    return closeConnection(connection)
  }

  /** Runs before each reuse. A connection is replaced if this gives `false` or throws. */
  protected validateConnection(_connection: T): unknown {
    return true
  }

  /** Runs on idle connections at each `heartbeat`. By default it is `validateConnection`. */
  protected pingConnection(connection: T): unknown {
    return this.validateConnection(connection)
  }

  /** Leases a connection. If the current request ends first, the connection is closed. */
  get(): Promise<Lease<T>> {
    return this.#lender.lend(Context.current())
  }

  /** Runs `work` with a connection and releases it, also after a throw. It may outlive a request. */
  async use<R>(work: (connection: T) => R): Promise<Awaited<R>> {
    if (typeof work !== 'function') assertShape(shape.function(), work, 'work for use()')
    const lease = await this.#lender.lend(undefined)
    try {
      return await work(lease.connection)
    } finally {
      lease.release()
    }
  }

  /** Closes idle connections, the longest unused first, down to `minConnections`. */
  async flush(options: FlushOptions = {}): Promise<void> {
    assertShape(FLUSH_OPTIONS, options, 'flush options')
    await this.#stock.shrink(parseDuration(options.idleFor ?? '0s'), options.limit ?? Infinity)
  }

  stats(): PoolStats {
    return this.#lender.stats()
  }

  /** Turns away every caller, waits up to `closeTimeout` for leases, and closes all connections. */
  close(): Promise<void> {
    return (this.#closing ??= this.#close())
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  #startTimers(): (() => void)[] {
    const { frequency } = this.#settings
    return [...(frequency ? [frequency.watch(this)] : []), ...this.#stock.start()]
  }

  async #close(): Promise<void> {
    const { closeMs, warn } = this.#settings
    for (const stop of this.#stopTimers ?? []) stop()
    this.#stock.close()
    try {
      await withDeadline(this.#stock.connector.empty(), closeMs, () =>
        closeTimedOut(this.stats(), this.name),
      )
    } catch (timeout) {
      this.#stock.abandon()
      warn(timeout as TenonError)
    }
  }
}

markAbstract(Pool)
// For a subclass with no constructor. Not declared, so that others need no `override` on theirs.
Object.assign(Pool, { inject: [{ token: PoolDefaults, required: false }] })
