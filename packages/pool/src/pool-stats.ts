import type { Duration } from '@tenonjs/support'

export interface PoolStats {
  /** Open connections, in use or not. */
  readonly total: number
  readonly idle: number
  readonly inUse: number
  /** Connections being opened. */
  readonly connecting: number
  /** Callers in the queue. One whose connection is being opened is not among them. */
  readonly waiting: number
  readonly maxConnections: number
  /** How many leases the pool has given since it was made. */
  readonly leases: number
}

export interface FlushOptions {
  /** Closes only connections that have been unused for this long. */
  readonly idleFor?: Duration | undefined
  /** Closes at most this many. */
  readonly limit?: number | undefined
}

/** A pool as a shrink policy sees it. */
export interface ShrinkablePool {
  stats(): PoolStats
  flush(options?: FlushOptions): Promise<void>
}
