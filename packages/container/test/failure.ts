import type { TenonError } from '@tenonjs/contracts'

/** The error that `work` throws. */
export function failure(work: () => unknown): TenonError {
  try {
    work()
  } catch (error) {
    return error as TenonError
  }
  throw new Error('Nothing was thrown')
}

/** A promise that the test settles. */
export function gate() {
  let open!: () => void
  const opened = new Promise<void>((resolve) => (open = resolve))
  return { open, opened }
}
