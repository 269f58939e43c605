import { MAX_TIMER_MS, parseDuration, shape, type Duration, type Shape } from '@tenonjs/support'

/** A duration that a timer can run on. */
export const period: Shape = shape.custom(
  "a duration above zero, such as '30s'",
  (value) => shape.duration().accepts(value) && parseDuration(value as Duration) > 0,
)

/** Repeats `work` without keeping the process alive. Returns a function that stops it. */
export function every(ms: number, work: () => void): () => void {
  const timer = setInterval(work, Math.min(ms, MAX_TIMER_MS)).unref()
  return () => clearInterval(timer)
}
