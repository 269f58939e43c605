/**
 * A promise only if the work was asynchronous. A synchronous `get` can load a deferred provider,
 * so that path cannot use `await`.
 */
export type MaybeAsync = void | Promise<void>

export function andThen(step: MaybeAsync, next: () => MaybeAsync): MaybeAsync {
  return step ? step.then(next) : next()
}

/** Calls `end` once the work has ended, in whatever way. */
export function andFinally(work: () => MaybeAsync, end: () => void): MaybeAsync {
  let step: MaybeAsync
  try {
    step = work()
  } catch (error) {
    end()
    throw error
  }
  return step ? step.finally(end) : end()
}
