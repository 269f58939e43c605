/** Timers fire at once when given more than this: about 24.8 days. */
export const MAX_TIMER_MS = 2 ** 31 - 1

/** A timer that fires this late was held up by synchronous work, and so was the awaited I/O. */
const BLOCKED_MS = 50
const GRACE_MS = 250

/**
 * Settles as `work` does, or rejects with `onTimeout()` after `ms`. The work is not stopped.
 * If the event loop was blocked when the time ran out, the work gets up to 250 ms more.
 */
export function withDeadline<T>(
  work: PromiseLike<T>,
  ms: number,
  onTimeout: () => Error,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const dueAt = performance.now() + ms
    let settled = false
    // Timers run before sockets are read, so a reply that has already arrived gets its turn first.
    const expire = (): void =>
      void (globalThis.setImmediate ?? setTimeout)(() => settled || reject(onTimeout()))
    const check = (): void => {
      if (performance.now() - dueAt > BLOCKED_MS) timer = setTimeout(expire, Math.min(ms, GRACE_MS))
      else expire()
    }
    let timer = setTimeout(check, Math.min(ms, MAX_TIMER_MS))
    const settle =
      <V>(finish: (value: V) => void) =>
      (value: V): void => {
        settled = true
        clearTimeout(timer)
        finish(value)
      }
    Promise.resolve(work).then(settle(resolve), settle(reject))
  })
}
