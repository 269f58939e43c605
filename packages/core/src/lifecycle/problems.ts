import { messageOf, TenonError, WiringError } from '@tenonjs/contracts'

/** Throws a single problem as it is, and several as one error. Each is reported once. */
export function throwProblems(problems: readonly TenonError[]): void {
  const seen = new Set<string>()
  const distinct = problems.filter(({ key }) => !seen.has(key) && seen.add(key))
  if (distinct.length > 0) throw distinct.length === 1 ? distinct[0]! : new WiringError(distinct)
}

/** Runs every step of a shutdown, even after one fails, and then throws what went wrong. */
export async function runEach(steps: readonly (() => unknown)[]): Promise<void> {
  const errors: unknown[] = []
  for (const step of steps) {
    try {
      await step()
    } catch (error) {
      errors.push(error)
    }
  }
  if (errors.length === 0) return
  if (errors.length === 1 && errors[0] instanceof TenonError) throw errors[0]
  throw new TenonError('TENON_CLOSE_FAILED', 'the application did not close cleanly', {
    details: errors.map(messageOf),
    cause: errors.length === 1 ? errors[0] : new AggregateError(errors),
  })
}
