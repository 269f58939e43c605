import { setTimeout as sleep } from 'node:timers/promises'

const LONGEST_PAUSE_MS = 100

/** Pauses before another try: longer each time, and unevenly, so that rivals fall out of step. */
export function backOff(attempt: number, limitMs = LONGEST_PAUSE_MS): Promise<void> {
  const pause = Math.min(2 ** attempt, LONGEST_PAUSE_MS, limitMs)
  return sleep(pause * (0.5 + Math.random() / 2))
}
