import { createPool, type CreatePoolOptions } from '@tenonjs/pool'
import { afterEach, beforeEach, vi } from 'vitest'

export interface Connection {
  readonly id: number
  broken: boolean
}

/** A pool over numbered connections, with a record of what happened to them. */
export function setUp(options: Partial<CreatePoolOptions<Connection>> = {}) {
  const closed: number[] = []
  const warnings: string[] = []
  let made = 0
  const create = vi.fn(options.create ?? (() => ({ id: ++made, broken: false })))
  const pool = createPool<Connection>({
    name: 'things',
    destroy: ({ id }) => closed.push(id),
    logger: { warn: (message) => void warnings.push(message) },
    ...options,
    create,
  })
  const take = (count: number) => Promise.all(Array.from({ length: count }, () => pool.get()))
  const fill = async (count: number) => {
    const leases = await take(count)
    const connections = leases.map((lease) => lease.connection)
    for (const lease of leases) lease.release()
    return connections
  }
  return { pool, create, closed, warnings, take, fill }
}

export function useFakeTime() {
  beforeEach(() => void vi.useFakeTimers())
  afterEach(() => void vi.useRealTimers())
}

export const pass = (ms: number) => vi.advanceTimersByTimeAsync(ms)
export const never = () => new Promise<never>(() => {})
export const failure = (work: Promise<unknown>): Promise<any> =>
  work.then(
    () => 'succeeded',
    (error) => error,
  )
