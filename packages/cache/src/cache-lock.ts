import { randomUUID } from 'node:crypto'
import { TenonError } from '@tenonjs/contracts'
import { assertShape, parseDuration, shape, type Duration } from '@tenonjs/support'
import { backOff } from './async.js'
import type { StoreEntry } from './cache-store.js'
import { entryError } from './errors.js'
import type { RecordStore } from './record-store.js'
import type { Reporter } from './reporter.js'

export interface LockOptions {
  /** The `owner` of a lock that was taken elsewhere. Default: a new one. */
  readonly owner?: string | undefined
}

interface LockWait {
  /** How long to keep trying while someone else holds the lock. */
  readonly wait?: Duration | undefined
}

/** A lock that expires, from `cache.lock()`. It is not re-entrant. */
export interface CacheLock {
  /** Give it to `cache.lock()` in another process to release or extend the lock from there. */
  readonly owner: string
  /** Takes the lock and tells whether it did. Without `wait` it tries once. */
  acquire(options?: LockWait): Promise<boolean>
  /** Frees the lock. `false` if this owner does not hold it, as after it expired. */
  release(): Promise<boolean>
  /** Restarts the lock's time. `false` if this owner does not hold it. */
  extend(ttl?: Duration): Promise<boolean>
  /** Runs `work` under the lock, as an owner of its own. Throws after `wait`, 10s by default. */
  run<T>(work: (lock: CacheLock) => T, options?: LockWait): Promise<Awaited<T>>
  [Symbol.asyncDispose](): Promise<void>
}

const OPTIONS = shape.object({ owner: shape.string() })
const WAIT = shape.object({ wait: shape.anything() })

export class StoreLock implements CacheLock {
  readonly owner: string
  readonly #records: RecordStore
  readonly #reporter: Reporter
  readonly #name: string
  readonly #ttl: Duration
  readonly #key: string
  readonly #entry: StoreEntry

  constructor(
    records: RecordStore,
    reporter: Reporter,
    name: string,
    ttl: Duration,
    options: LockOptions = {},
  ) {
    assertShape(OPTIONS, options, 'lock options')
    this.owner = options.owner ?? randomUUID()
    this.#records = records
    this.#reporter = reporter
    this.#name = name
    this.#ttl = ttl
    // Outside the cache's prefix, so that no key collides with it and `clear()` leaves it held.
    this.#key = `~lock:${name}`
    this.#entry = { text: `l1|${this.owner}`, ttlMs: lockTime(ttl), pinned: true }
  }

  async acquire(options: LockWait = {}): Promise<boolean> {
    const wait = waitOf(options, '0s')
    const deadline = performance.now() + parseDuration(wait, 'the wait for a lock')
    for (let attempt = 2; ; attempt++) {
      if (await this.#records.swap(this.#key, undefined, this.#entry)) return true
      const left = deadline - performance.now()
      if (left <= 0) return false
      await backOff(attempt, left)
    }
  }

  release(): Promise<boolean> {
    return this.#records.swap(this.#key, this.#entry.text, undefined)
  }

  async extend(ttl: Duration = this.#ttl): Promise<boolean> {
    return this.#records.swap(this.#key, this.#entry.text, { ...this.#entry, ttlMs: lockTime(ttl) })
  }

  async run<T>(work: (lock: CacheLock) => T, options: LockWait = {}): Promise<Awaited<T>> {
    assertShape(shape.function(), work, 'work for run()')
    const wait = waitOf(options, '10s')
    const lock = new StoreLock(this.#records, this.#reporter, this.#name, this.#ttl)
    if (!(await lock.acquire({ wait }))) {
      throw entryError(
        'TENON_CACHE_LOCK_TIMEOUT',
        `the cache lock was still held after ${wait}`,
        this.#name,
        { hint: 'Allow a longer "wait", or use acquire() to handle a busy lock yourself.' },
      )
    }
    try {
      return await work(lock)
    } finally {
      // A failed release must not hide the work's result. The lock expires by itself.
      await lock
        .release()
        .catch((error: unknown) =>
          this.#reporter.warn(
            'A lock could not be released, so it stays until it expires',
            this.#name,
            error,
          ),
        )
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.release()
  }
}

function waitOf(options: LockWait, fallback: Duration): Duration {
  assertShape(WAIT, options, 'options for taking a lock')
  return options.wait ?? fallback
}

function lockTime(ttl: Duration): number {
  const ms = parseDuration(ttl, 'the ttl of a lock')
  if (ms > 0) return ms
  throw new TenonError('TENON_INVALID_DURATION', 'the ttl of a lock cannot be 0', {
    hint: 'Give it more time than the work under it can take.',
  })
}
