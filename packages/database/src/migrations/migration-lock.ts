import { setTimeout } from 'node:timers/promises'
import { TenonError } from '@tenonjs/contracts'
import { withDeadline } from '@tenonjs/support'
import type { ConnectionPool } from '../connection-pool.js'

const RETRY_MS = 200
const ATTEMPT_MS = 30_000

/**
 * Runs `work` while no other process migrates this database. It polls, because on
 * PostgreSQL, a query that waited for the lock would deadlock with `create index concurrently`.
 */
export async function withMigrationLock<T>(
  pool: ConnectionPool,
  waitMs: number,
  work: () => Promise<T>,
): Promise<T> {
  const deadline = performance.now() + waitMs
  const giveUp = (): TenonError =>
    new TenonError(
      'TENON_MIGRATION_LOCKED',
      `could not get the migration lock of the database "${pool.name}" in time`,
      { hint: 'Let the process that is migrating finish, or end it: that frees the lock.' },
    )
  do {
    const control = new AbortController()
    const lock = await withDeadline(pool.driver.tryLock(control.signal), ATTEMPT_MS, () => {
      control.abort()
      return giveUp()
    })
    try {
      if (lock) return await work()
    } finally {
      await lock?.close()
    }
    await setTimeout(RETRY_MS)
  } while (performance.now() < deadline)
  throw giveUp()
}
