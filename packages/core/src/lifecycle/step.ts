/** The result of work that stays synchronous unless a provider's own code is not. */
export type Step = void | Promise<void>

export function andThen(step: Step, next: () => Step): Step {
  return step ? step.then(next) : next()
}

/** Calls `end` once the work has ended, in whatever way. */
export function andFinally(work: () => Step, end: () => void): Step {
  let step: Step
  try {
    step = work()
  } catch (error) {
    end()
    throw error
  }
  return step ? step.finally(end) : end()
}
