import { TenonError } from '@tenonjs/contracts'
import type { Duration } from '@tenonjs/support'

/** Every write waits for one lock, so the wait is longer than a pool's usual one. */
export const SQLITE_WAIT: Duration = '10s'

export function isBusy(error: unknown): boolean {
  return String((error as { code?: unknown }).code).startsWith('SQLITE_BUSY')
}

export function busyError(name: string, cause: unknown): TenonError {
  return new TenonError('TENON_DATABASE_BUSY', `the database "${name}" stayed locked by a writer`, {
    details: ['SQLite has one writer at a time, and an open transaction is one.'],
    hint: 'Keep transactions short, await no outside write within one, or raise pool.waitTimeout.',
    cause,
  })
}
