/** Timers fire at once when given more than this: about 24.8 days. */
export const MAX_TIMER_MS = 2 ** 31 - 1

/** Settles as `work` does, or rejects with `onTimeout()` after `ms`. The work is not stopped. */
export function withDeadline<T>(
  work: PromiseLike<T>,
  ms: number,
  onTimeout: () => Error,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(onTimeout()), Math.min(ms, MAX_TIMER_MS))
    void Promise.resolve(work)
      .finally(() => clearTimeout(timer))
      .then(resolve, reject)
  })
}
