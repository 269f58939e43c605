import { channel } from 'node:diagnostics_channel'
import { Context } from '@tenonjs/context'
import { markAbstract, type RequestScope, type TenonError } from '@tenonjs/contracts'
import { assertShape, parseDuration, shape, withDeadline } from '@tenonjs/support'
import type { Hooks } from './connector.js'
import { EntryStore } from './entry-store.js'
import { EntryLease, type Entry, type Lease } from './lease.js'
import { closeTimedOut, leaseForgotten, poolClosed, PoolExhaustedError } from './pool-errors.js'
import { PoolDefaults, toSettings, type PoolOptions, type Settings } from './pool-options.js'
import type { FlushOptions, PoolStats } from './pool-stats.js'

const CLOSE_METHODS = [Symbol.asyncDispose, Symbol.dispose, 'close', 'destroy', 'end'] as const
const FLUSH_OPTIONS = shape.object({ idleFor: shape.duration(), limit: shape.integer({ min: 0 }) })

/** Gets `{ pool, open }` when a pool first connects, and when it closes. */
const pools = channel('tenon:pool')

/** A pool of connections. Extend it and write `createConnection`, or call `createPool`. */
export abstract class Pool<T = unknown> implements AsyncDisposable {
  readonly name: string
  readonly #settings: Settings
  readonly #store: EntryStore<T>
  #inUse = 0
  #leases = 0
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
    this.#store = new EntryStore(hooks, this.#settings)
  }

  /** Opens a connection, outside any request. `signal` aborts when the pool stops waiting. */
  protected abstract createConnection(signal: AbortSignal): T | PromiseLike<T>

  /** Closes a connection. By default it calls its disposer, `close`, `destroy` or `end`. */
  protected destroyConnection(connection: T): unknown {
    const target = Object(connection) as Record<string | symbol, unknown>
    const close = CLOSE_METHODS.map((name) => target[name]).find((it) => typeof it === 'function')
    return close?.call(connection)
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
    return this.#acquire(Context.current())
  }

  /** Runs `work` with a connection and releases it, also after a throw. It may outlive a request. */
  async use<R>(work: (connection: T) => R): Promise<Awaited<R>> {
    if (typeof work !== 'function') assertShape(shape.function(), work, 'work for use()')
    const lease = await this.#acquire(undefined)
    try {
      return await work(lease.connection)
    } finally {
      lease.release()
    }
  }

  /** Closes idle connections, the longest unused first, down to `minConnections`. */
  async flush(options: FlushOptions = {}): Promise<void> {
    assertShape(FLUSH_OPTIONS, options, 'flush options')
    await this.#store.shrink(parseDuration(options.idleFor ?? '0s'), options.limit ?? Infinity)
  }

  stats(): PoolStats {
    const { idle, queue, connector } = this.#store
    return {
      total: connector.open,
      idle: idle.length,
      inUse: this.#inUse,
      connecting: connector.connecting,
      waiting: Math.max(0, queue.shortfall),
      maxConnections: this.#settings.max,
      leases: this.#leases,
    }
  }

  /** Turns away every caller, waits up to `closeTimeout` for leases, and closes all connections. */
  close(): Promise<void> {
    return (this.#closing ??= this.#close())
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  /** @param scope The request at whose end the lease is reclaimed. */
  #acquire(scope: RequestScope | undefined): Promise<Lease<T>> {
    const { idle, closed, queue, inMaintenance } = this.#store
    const { maxWaiting, waitMs } = this.#settings
    if (idle.length > 0) return Promise.resolve(this.#leaseIfValid(idle.pop()!, scope))
    if (closed || queue.shortfall - inMaintenance >= maxWaiting)
      return Promise.reject(this.#unavailable(`no more than ${maxWaiting} may wait`))
    return queue.acquire().then((entry) => {
      if (!entry) throw this.#unavailable(`none came free within ${waitMs}ms`)
      return this.#leaseIfValid(entry, scope)
    })
  }

  #leaseIfValid(entry: Entry<T>, scope: RequestScope | undefined): Lease<T> | Promise<Lease<T>> {
    const valid = this.#store.validate(entry)
    if (valid === true) return this.#lease(entry, scope)
    return this.#store.findWorking(entry, valid).then((working) => {
      if (!this.#store.closed) return this.#lease(working, scope)
      void this.#store.discard(working)
      throw poolClosed(this.name)
    })
  }

  #lease(entry: Entry<T>, scope: RequestScope | undefined): Lease<T> {
    const lease = new EntryLease(entry, this.name, (reusable) => {
      this.#inUse--
      if (reusable) this.#store.put(entry, true)
      else void this.#store.discard(entry)
    })
    this.#inUse++
    this.#leases++
    lease.cancelReclaim = scope?.onEnd(() => {
      // Not reused: the request's code may still have the connection, or be in a transaction.
      lease.destroy()
      this.#settings.warn(leaseForgotten(this.name))
    })
    return lease
  }

  #unavailable(reason: string): Error {
    if (this.#store.closed) return poolClosed(this.name)
    return new PoolExhaustedError(this.name, this.stats(), reason)
  }

  #startTimers(): (() => void)[] {
    const { frequency } = this.#settings
    pools.publish({ pool: this, open: true })
    const announceEnd = (): void => pools.publish({ pool: this, open: false })
    return [...(frequency ? [frequency.watch(this)] : []), ...this.#store.start(), announceEnd]
  }

  async #close(): Promise<void> {
    const { closeMs, warn } = this.#settings
    for (const stop of this.#stopTimers ?? []) stop()
    this.#store.close()
    try {
      await withDeadline(this.#store.connector.whenEmpty(), closeMs, () =>
        closeTimedOut(this.stats(), this.name),
      )
    } catch (timeout) {
      this.#store.abort()
      warn(timeout as TenonError)
    }
  }
}

markAbstract(Pool)
// For a subclass with no constructor. Not declared, so that others need no `override` on theirs.
Object.assign(Pool, { inject: [{ token: PoolDefaults, required: false }] })
