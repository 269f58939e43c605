import { messageOf, TenonError } from '@tenonjs/contracts'
import type { PoolStats } from './pool-stats.js'

/** Every connection was in use for as long as the caller could wait, or too many were waiting. */
export class PoolExhaustedError extends TenonError {
  /** The pool's name. */
  readonly pool: string
  readonly stats: PoolStats

  constructor(pool: string, stats: PoolStats, reason: string) {
    const { inUse, maxConnections, connecting, waiting } = stats
    super('TENON_POOL_EXHAUSTED', `the pool "${pool}" is exhausted: ${reason}`, {
      details: [
        `${inUse} of ${maxConnections} connections in use, ${connecting} connecting, ${waiting} waiting`,
      ],
      hint: 'Release connections sooner, or raise maxConnections, waitTimeout or maxWaiting.',
    })
    this.pool = pool
    this.stats = stats
  }
}

export function poolClosed(name: string): TenonError {
  return new TenonError('TENON_POOL_CLOSED', `the pool "${name}" is closed`, {
    hint: 'Finish the work that needs it before closing the pool or the application.',
  })
}

export function connectFailed(name: string, cause: unknown): TenonError {
  const summary = `the pool "${name}" could not connect: ${messageOf(cause)}`
  const hint =
    'Check that the server is up and reachable within connectTimeout, and the credentials.'
  return new TenonError('TENON_POOL_CONNECT_FAILED', summary, { hint, cause })
}

export function destroyFailed(name: string, cause: unknown): TenonError {
  const summary = `the pool "${name}" could not close a connection`
  const options = { details: [messageOf(cause)], hint: 'It is no longer used.', cause }
  return new TenonError('TENON_POOL_DESTROY_FAILED', summary, options)
}

export function leaseForgotten(name: string): TenonError {
  return new TenonError(
    'TENON_LEASE_FORGOTTEN',
    `a request ended without releasing its connection of the pool "${name}", so it was closed`,
    { hint: 'Use pool.use() or "await using". To keep a lease, take it inside Context.detach().' },
  )
}

export function closeTimedOut({ inUse, total }: PoolStats, name: string): TenonError {
  return new TenonError(
    'TENON_POOL_CLOSE_TIMEOUT',
    `the pool "${name}" stopped waiting for its connections: ${total} open, ${inUse} in use`,
    { hint: 'Release every lease before closing, or raise closeTimeout.' },
  )
}
