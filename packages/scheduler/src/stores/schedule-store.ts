/** What is kept of a schedule. Times are in milliseconds. */
export interface ScheduleRecord {
  /** Every occurrence up to this time has been claimed or passed over. */
  readonly claimedUntil: number
  readonly lastRunAt?: number | undefined
  readonly lastResult?: string | undefined
}

/** Shared by all processes. Each method is atomic. */
export interface ScheduleStore {
  /** Moves `claimedUntil` to `until`, if it is before `occurrence`. Of many callers one succeeds. */
  claim(name: string, occurrence: number, until: number): Promise<boolean>
  /** Takes or renews the lock against overlap. It fails while another holder's lasts. */
  lock(name: string, holder: string, leaseMs: number): Promise<boolean>
  /** Records a run, and ends the holder's lock. */
  finish(name: string, holder: string, startedAt: number, result: string): Promise<void>
  read(name: string): Promise<ScheduleRecord | undefined>
}
