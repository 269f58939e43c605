/** Timers fire at once when given more than this: about 24.8 days. */
export const MAX_TIMER_MS = 2 ** 31 - 1

/** A timer that fires this late shows a blocked event loop, which delayed the awaited I/O too. */
const BLOCKED_MS = 50
const MAX_GRACE_MS = 1000

// Browsers have no setImmediate.
const afterPolling = globalThis.setImmediate ?? setTimeout

/**
 * Settles as `work` does, or rejects with `onTimeout()` after `ms`. The work is not stopped.
 * If the event loop was blocked when the time ran out, the work gets its time again, up to 1 s.
 * @param options With `ref: false`, the wait does not keep the process alive.
 */
export function withDeadline<T>(
  work: PromiseLike<T>,
  ms: number,
  onTimeout: () => Error,
  options: { readonly ref?: boolean } = {},
): Promise<T> {
  return new Promise((resolve, reject) => {
    const dueAt = performance.now() + ms
    let settled = false
    let timer: NodeJS.Timeout
    const wait = (limit: number, then: () => void): void => {
      timer = setTimeout(then, Math.min(ms, limit))
      if (options.ref === false) timer.unref?.()
    }
    // Timers run before sockets are read, so a reply that has already arrived gets its turn first.
    const expire = (): void => void afterPolling(() => settled || reject(onTimeout()))
    wait(MAX_TIMER_MS, () => {
      if (performance.now() - dueAt > BLOCKED_MS) wait(MAX_GRACE_MS, expire)
      else expire()
    })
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
