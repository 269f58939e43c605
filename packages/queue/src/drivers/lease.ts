import { Context } from '@tenonjs/context'
import { TenonError } from '@tenonjs/contracts'

const RENEWALS_PER_LEASE = 3
const MAX_RENEWAL_INTERVAL_MS = 3_600_000

export const leaseLost = (): TenonError =>
  new TenonError(
    'TENON_JOB_LEASE_LOST',
    'the lease of this job ran out, and another worker may run it',
    {
      hint: 'Move blocking work to a task, or raise queue.lease.',
    },
  )

/** Calls `renew`, which must not reject, several times in each lease. */
export function startRenewals(leaseMs: number, renew: () => Promise<void>): NodeJS.Timeout {
  const interval = Math.min(leaseMs / RENEWALS_PER_LEASE, MAX_RENEWAL_INTERVAL_MS)
  return Context.detach(() => setInterval(() => void renew(), interval).unref())
}
