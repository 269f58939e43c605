import { MAX_TIMER_MS } from '@tenonjs/support'

/** Repeats `work` without keeping the process alive. Returns a function that stops it. */
export function every(ms: number, work: () => void): () => void {
  const timer = setInterval(work, Math.min(ms, MAX_TIMER_MS)).unref()
  return () => clearInterval(timer)
}
